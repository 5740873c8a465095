// Stands in for ISC's runtime: runs one command of the built bundle, and reports what the process used.
const { readFileSync, writeSync } = require('node:fs')
const { Writable } = require('node:stream')

const OUTPUT = 3

/** `maxRSS` starts at the parent's size on Linux, and the parent holds the whole tenant. */
function peakMb() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS / 1024
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]) / 1024
}

function report(message) {
  const bytes = Buffer.from(`${JSON.stringify(message)}\n`)
  for (let written = 0; written < bytes.length;) written += writeSync(OUTPUT, bytes, written)
}

async function run(type = 'std:account:list', input = '{}') {
  const connector = await require(process.env.BUNDLE).connector()
  const stream = new Writable({
    objectMode: true,
    write(message, _encoding, done) {
      report(message)
      done()
    },
  })
  await connector._exec(type, {}, JSON.parse(input), stream)

  const { user, system } = process.cpuUsage()
  report({ type: 'usage', data: { 'CPU s': (user + system) / 1e6, 'peak MB': peakMb() } })
}

void run(...process.argv.slice(2))
