import { once } from 'node:events'
import { type Command, InvalidArgumentError } from 'commander'
import { FusionError } from '../model/fusion-error'
import { openWithState } from '../offline/opening'
import { Stage } from '../offline/stage'
import { defineCommand } from './define-command'
import { addExamples } from './examples'

export function addSandboxCommand(program: Command): void {
  const command = program
    .command('sandbox')
    .description('serve a throwaway copy of the workspace as an ISC tenant, on loopback, until stopped')
    .option('--port <number>', 'the port; 0 picks a free one', readPort, 0)

  addExamples(command, {
    'fusion sandbox --port 4000 --json': "Print a connector config for SailPoint's spcx",
  })

  defineCommand<{ port: number }>(command, async (options, terminal, { port }) => {
    const { workspace, state } = openWithState(options, terminal)
    const stage = await Stage.open(workspace, state.tenant, terminal, { port }).catch((error: unknown) => {
      const isTaken = (error as { code?: string }).code === 'EADDRINUSE'
      throw isTaken
        ? new FusionError('failed', `Port ${port} is in use. Choose another, or leave --port out.`)
        : error
    })

    const { config } = stage
    terminal.succeed({
      json: { url: config.baseurl, config },
      lines: [
        `The sandbox is at ${String(config.baseurl)}. Ctrl-C stops it. A connector config for it:`,
        JSON.stringify(config),
      ],
    })

    if (!terminal.signal.aborted) await once(terminal.signal, 'abort')
    await stage.close()
  })
}

function readPort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('A port is a number from 0 to 65535.')
  return Number(text)
}
