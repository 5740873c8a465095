// Preloaded into the CLI. Kills it just before the file operation that DIE_AT matches, after DIE_SKIP such.
const fs = require('node:fs')

const moment = new RegExp(process.env.DIE_AT)
let toSkip = Number(process.env.DIE_SKIP ?? 0)

for (const name of ['mkdirSync', 'writeFileSync', 'writeSync', 'fsyncSync', 'renameSync', 'rmSync']) {
  const original = fs[name]
  fs[name] = (...args) => {
    if (moment.test(`${name} ${args[0]}`) && toSkip-- === 0) {
      // A write creates its file before it fills it.
      if (name === 'writeFileSync') fs.closeSync(fs.openSync(args[0], 'w'))
      process.kill(process.pid, 'SIGKILL')
    }
    return original(...args)
  }
}
