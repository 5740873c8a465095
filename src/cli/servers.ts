// The commands that need no workspace. Each loads its server only when it is run.
import { once } from 'node:events'
import { join, resolve } from 'node:path'
import { type Command, InvalidArgumentError, Option } from 'commander'
import type { Address, Listening } from '../../proxy-server/listen'
import { isLoopback } from '../config/remote-checks'
import { FusionError } from '../model/fusion-error'
import { isoDay } from '../values/dates'
import { addExamples } from './examples'
import { Terminal } from './terminal'

export function addServerCommands(program: Command): void {
  const serve = program
    .command('serve')
    .description("run a source's commands on this machine, as its proxy server; needs PROXY_PASSWORD")
    .addOption(portOption(3000))
  addExamples(serve, {
    'fusion serve': 'On loopback, behind a gateway that ends TLS',
    'fusion serve --host 0.0.0.0 --port 8443':
      'On every interface, with PROXY_TLS_CERT and PROXY_TLS_KEY set',
  })
  defineServer(serve, 'proxy server', startProxy)

  const logServer = program
    .command('log-server')
    .description('receive external logging, and append it to LOG_FILE')
    .addOption(portOption(2389).env('PORT'))
    .option('--dated', "without LOG_FILE, put today's date in the file's name")
  addExamples(logServer, { 'fusion log-server --dated': "Append to logs/remote-logs-<today's date>.log" })
  defineServer(logServer, 'log server', startLogReceiver)
}

function defineServer<Flags extends Address>(
  command: Command,
  name: string,
  start: (flags: Flags, terminal: Terminal) => Promise<Listening>,
): void {
  command
    .option('--host <address>', 'the address to listen on', readHost, '127.0.0.1')
    .option('--json', 'print one line of JSON once it listens, or on failure')
    .action(async (flags: Flags & { json?: boolean }) => {
      const terminal = new Terminal(command.name(), flags)
      terminal.stopOnSignals()
      // A log collector that goes away must not take the server with it.
      process.stderr.on('error', () => {})

      try {
        const server = await start(flags, terminal)
        terminal.succeed({
          json: { url: server.url },
          lines: [`The ${name} is at ${server.url}. Ctrl-C stops it.`],
        })

        if (!terminal.signal.aborted) await once(terminal.signal, 'abort')
        await server.close()
      } catch (error) {
        terminal.fail(error)
      }
    })
}

async function startProxy({ host, port }: Address): Promise<Listening> {
  const { readServerSettings } = await import('../../proxy-server/settings')
  const { startProxyServer } = await import('../../proxy-server/server')

  return startProxyServer({
    host,
    port,
    settings: readServerSettings(process.env),
    commandScript: join(__dirname, 'proxy-command.js'),
    logStream: process.stderr,
  })
}

async function startLogReceiver(
  { host, port, dated }: Address & { dated?: boolean },
  terminal: Terminal,
): Promise<Listening> {
  const { startLogServer } = await import('../../proxy-server/log-server/server')
  const { LOG_FILE, LOG_TOKEN: token, NO_COLOR } = process.env

  if (token?.trim() === '')
    throw new FusionError('bad-config', 'LOG_TOKEN is empty. Give it a value, or unset it.')
  if (!token && !isLoopback(host))
    terminal.warn({
      key: 'LOG_TOKEN',
      message: 'It is not set, so anyone who reaches the port can write to the log.',
    })

  const today = isoDay(Date.now()).replaceAll('-', '')
  return startLogServer({
    host,
    port,
    token,
    logFile: resolve(LOG_FILE || (dated ? `logs/remote-logs-${today}.log` : 'logs/remote-logs.txt')),
    usesColour: process.stdout.isTTY && !NO_COLOR,
    print: (line) => process.stdout.write(`${line}\n`),
  })
}

export function portOption(absent: number): Option {
  return new Option('--port <number>', 'the port; 0 picks a free one').default(absent).argParser((text) => {
    if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text)
    throw new InvalidArgumentError('A port is a number from 0 to 65535.')
  })
}

/** Node takes a blank host for every interface. */
function readHost(text: string): string {
  if (text.trim()) return text
  throw new InvalidArgumentError('Name an address, such as 0.0.0.0 for every interface.')
}
