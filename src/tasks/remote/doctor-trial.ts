// `fusion doctor --write`: one made-up review and one email, for the token's owner.
import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { path } from '../../isc/connection'
import type { WireFormInstance } from '../../isc/wire'
import { emailWorkflow } from '../../isc/workflow-definitions'
import { instanceFrom } from '../../load/forms'
import { identitiesById } from '../../load/identities'
import { fusionSourceFrom } from '../../load/sources'
import type { Identity } from '../../model/accounts'
import { textIn } from '../../model/attributes'
import { type IdentityId, managedKey } from '../../model/ids'
import { readAnswer } from '../../review/answer'
import { type FormSubject, formInput } from '../../review/form-content'
import { formDefinition } from '../../review/form-definition'
import { DAY_MS } from '../../values/dates'
import {
  type Diagnosis,
  type Examined,
  type Verdict,
  fails,
  holds,
  notTried,
  verdictOnError,
} from './diagnosis'

export interface Answering {
  /** Absent if nobody is there. The answer is then sent through the API. */
  readonly invite?: (url: string) => void
  readonly signal: AbortSignal | undefined
  readonly pollMs?: number
}

export const TRIAL_CHECKS = ['form', 'email', 'answer', 'clean-up'] as const

const POLL_MS = 3000
const POLLS = { email: 20, answer: 200 }

export async function tryReview(examined: Examined, answering: Answering): Promise<Diagnosis[]> {
  const reviewer = examined.token.identityId as IdentityId | undefined
  if (!reviewer)
    return TRIAL_CHECKS.map((check) => ({ check, ...notTried('ISC does not say whose the token is.') }))

  const trial = new Trial(examined, answering, reviewer)
  const steps = [
    () => trial.raiseForm(),
    () => trial.sendEmail(),
    () => trial.readBack(),
    () => trial.cleanUp(),
  ]
  const diagnoses: Diagnosis[] = []
  for (const [at, check] of TRIAL_CHECKS.entries())
    diagnoses.push({
      check,
      ...(await steps[at]!().catch((error: unknown) =>
        verdictOnError(error, 'If the scopes hold, please report this.'),
      )),
    })
  return diagnoses
}

class Trial {
  /** No aggregation takes a form or a workflow of this name for its own. */
  private readonly name = `Fusion Doctor ${randomUUID()}`
  private readonly made: string[] = []
  private instance: WireFormInstance | undefined

  constructor(
    private readonly examined: Examined,
    private readonly answering: Answering,
    private readonly reviewer: IdentityId,
  ) {}

  async raiseForm(): Promise<Verdict> {
    const { remote, source, config } = this.examined
    const [identity] = await identitiesById(remote.loading(config), [this.reviewer])
    const subject = madeUpReview(this.reviewer, identity)
    const definition = { ...formDefinition(subject, this.reviewer), name: this.name }
    const { id } = await remote.writer.createFormDefinition(definition, new Set())
    this.made.push(path`/form-definitions/${id}`)

    this.instance = await remote.writer.createFormInstance(
      {
        formDefinitionId: id,
        recipients: [{ id: this.reviewer, type: 'IDENTITY' }],
        createdBy: { id: source.id, type: 'SOURCE' },
        standAloneForm: true,
        expire: new Date(Date.now() + config.fusionFormExpirationDays * DAY_MS).toISOString(),
        formInput: formInput(subject),
      },
      new Set(),
    )
    return this.instance.standAloneFormUrl
      ? holds('ISC takes our form, for as long as the config asks.')
      : fails('The form has no link. Please report this.')
  }

  async sendEmail(): Promise<Verdict> {
    const { remote, source, config } = this.examined
    const [owner] = await remote.reader.identities([this.reviewer])
    const address = textIn(owner?.attributes ?? {}, 'email')
    if (!address)
      return fails(
        "The token's owner has no email attribute. Give them one: a reviewer without it is never emailed.",
      )

    const { workflows } = remote.writer
    const fusionSource = await fusionSourceFrom(remote.reader, source)
    const workflow = await workflows.prepare({ ...emailWorkflow(config, fusionSource), name: this.name })
    this.made.push(path`/workflows/${workflow.id}`)

    const body = '<p>This is the test that you started with fusion doctor. Review emails can reach you.</p>'
    const id = await workflows.run(workflow, {
      subject: 'Identity Fusion: a test',
      body,
      recipients: [address],
    })
    const status = await this.poll(POLLS.email, async () => {
      const now = id && (await workflows.statusOf(id))
      return now === 'Completed' || now === 'Failed' ? now : undefined
    })
    if (!status) return notTried('The workflow has not ended yet.')
    return status === 'Completed'
      ? holds('The workflow sent it. See that it is in your inbox.')
      : fails("The workflow failed. Check the tenant's email settings, and its test address.")
  }

  async readBack(): Promise<Verdict> {
    const { instance, reviewer } = this
    const { connection, reader } = this.examined.remote
    const { invite } = this.answering
    if (!instance?.standAloneFormUrl) return notTried('There is no form.')

    if (invite) invite(instance.standAloneFormUrl)
    else {
      const formData = { newIdentity: false, identities: [reviewer] }
      const body = [
        { op: 'replace', path: '/formData', value: formData },
        { op: 'replace', path: '/state', value: 'SUBMITTED' },
      ]
      await connection.call({ method: 'PATCH', path: path`/form-instances/${instance.id}`, body })
    }

    const answer = await this.poll(invite ? POLLS.answer : POLLS.email, async () => {
      const [read] = await reader.formInstances(instance.formDefinitionId ?? '', (rows) =>
        rows.map((row) => readAnswer(instanceFrom(row))),
      )
      return read?.kind === 'pending' ? undefined : read
    })
    if (!answer) return notTried('Nobody answered in time.')
    if (answer.kind !== 'decided' || answer.decision.linkTo !== reviewer)
      return fails('The answer does not read as a link to you. If you chose yourself, please report this.')
    return holds(
      invite
        ? 'Your answer reads as a link to you.'
        : 'An answer that was sent through the API reads back. Nobody has seen the form.',
    )
  }

  async cleanUp(): Promise<Verdict> {
    const { connection } = this.examined.remote
    const deletions = this.made.map((each) =>
      connection.call({ method: 'DELETE', path: each, outlivesAbort: true }),
    )
    const isClean = (await Promise.allSettled(deletions)).every(({ status }) => status === 'fulfilled')
    return isClean
      ? holds('All that was made is removed.')
      : fails('Something stays. Delete the form and the workflow whose names start with "Fusion Doctor".')
  }

  private async poll<Result>(
    times: number,
    read: () => Promise<Result | undefined>,
  ): Promise<Result | undefined> {
    for (let left = times; ; left--) {
      const result = await read()
      if (result !== undefined || left <= 1) return result
      await sleep(this.answering.pollMs ?? POLL_MS, undefined, { signal: this.answering.signal })
    }
  }
}

function madeUpReview(identityId: IdentityId, identity: Identity | undefined): FormSubject {
  const values = { firstname: 'Test', lastname: 'Person' }
  return {
    account: {
      key: managedKey('doctor', 'test'),
      name: 'Test Person',
      nativeId: 'test',
      source: { name: 'fusion doctor' },
    },
    sourceType: 'authoritative',
    values,
    name: 'Test Person',
    shownAttributes: [
      { name: 'firstname', label: 'givenName' },
      { name: 'lastname', label: 'familyName' },
    ],
    candidates: [
      { identityId, identity, values, score: 90, threshold: 80, isMatch: true, isExact: false, evidence: [] },
    ],
  }
}
