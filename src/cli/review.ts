// `fusion review`: the page, the list, or one answer.
import { once } from 'node:events'
import { type Command, Option } from 'commander'
import { listen } from '../../proxy-server/listen'
import { FusionError } from '../model/fusion-error'
import { accountRefText } from '../model/results'
import type { Answer } from '../model/review-page'
import { reviewApp } from '../tasks/review/app'
import { type AnsweredResult, ReviewDesk } from '../tasks/review/desk'
import { counted } from '../values/counts'
import { defineCommand } from './define-command'
import { addExamples } from './examples'
import { columns, oneLine, showValue } from './layout'
import { portOption } from './servers'
import type { Report, Terminal } from './terminal'

interface Flags {
  port: number
  list?: boolean
  link?: string
  new?: boolean
  comment?: string
}

const NONE_OPEN = 'No review is open. Reviews are raised by "fusion run".'
const UPLOAD_SECONDS = 60

export function addReviewCommand(program: Command): void {
  const command = program
    .command('review')
    .description('answer the open reviews, on a local page or one at a time')
    .argument('[ref]', 'the account to answer for, as Source/accountId')
    .addOption(portOption(0).conflicts(['list', 'link', 'new']))
    .addOption(new Option('--list', 'print the open reviews, and start no server').conflicts(['link', 'new']))
    .addOption(new Option('--link <@name>', 'link the account to this candidate').conflicts('new'))
    .option('--new', 'the account belongs to none of the candidates')
    .option('--comment <text>', 'why; it goes into the history')

  addExamples(command, {
    'fusion review': 'Work through them in a browser, by keyboard',
    'fusion review --list': 'See what is open',
    'fusion review HR/1007 --link @mara.jensen --comment "Name change"': 'Answer one',
  })

  defineCommand<Flags>(command, async (workspace, terminal, flags) => {
    const [ref] = command.args
    assertUsage(ref, flags)

    const desk = new ReviewDesk(workspace, terminal)
    if (ref !== undefined) terminal.succeed(await answerOne(desk, ref, flags))
    else if (flags.list) terminal.succeed(listing(desk.list()))
    else await servePage(desk, terminal, flags.port)
  })
}

function assertUsage(ref: string | undefined, flags: Flags): void {
  const answers = flags.link !== undefined || flags.new
  if (ref !== undefined && !answers)
    throw new FusionError('bad-input', 'Give the answer: --link @NAME or --new.')
  if (ref === undefined && (answers || flags.comment !== undefined))
    throw new FusionError('bad-input', 'Name the account to answer for, as in "fusion review HR/1007 --new".')
}

async function answerOne(desk: ReviewDesk, ref: string, { link, comment }: Flags): Promise<Report> {
  const identity = link?.replace(/^@/, '')
  const answer: Answer = {
    ...desk.accountNamed(ref),
    decision: link === undefined ? 'new' : 'link',
    identity,
    comment,
  }
  const [decision = answer] = await desk.record([answer])

  const line = `${accountRefText(decision)}: ${describeAnswer(decision)}. It is in decisions.csv, and "fusion run" applies it.`
  return { json: { decision }, lines: [oneLine(line)] }
}

function describeAnswer({ decision, identity }: Answer): string {
  return decision === 'link' ? `link to @${identity}` : 'new'
}

function listing(reviews: readonly AnsweredResult[]): Report {
  const rows = reviews.map((review) => [
    accountRefText(review),
    review.accountName === review.accountId ? '' : showValue(review.accountName, 40),
    review.candidates.map(({ identity, score }) => `@${identity} (${score})`).join(', '),
    review.answer ? `answered: ${describeAnswer(review.answer)}` : '',
  ])
  return { json: { reviews }, lines: [countLine(reviews), ...columns(rows)] }
}

function countLine(reviews: readonly AnsweredResult[]): string {
  if (reviews.length === 0) return NONE_OPEN

  const answered = reviews.filter(({ answer }) => answer).length
  const waiting =
    answered > 0 ? ` "fusion run" applies the ${counted(answered, 'answer')} that you have given.` : ''
  return `${counted(reviews.length, 'review is', 'reviews are')} open.${waiting}`
}

async function servePage(desk: ReviewDesk, terminal: Terminal, port: number): Promise<void> {
  const reviews = desk.list()
  const { app, token } = reviewApp(desk)
  const server = await listen(app, { host: '127.0.0.1', port, uploadSeconds: UPLOAD_SECONDS }).catch(() => {
    throw new FusionError('failed', `Could not listen on port ${port}. Choose another, or leave --port out.`)
  })

  const url = `${server.url}/?token=${token}`
  terminal.succeed({
    json: { url, open: reviews.length },
    lines: [countLine(reviews), '', `  ${url}`, '', 'Each answer is saved at once. Ctrl-C stops the page.'],
  })

  if (!terminal.signal.aborted) await once(terminal.signal, 'abort')
  await server.close()
}
