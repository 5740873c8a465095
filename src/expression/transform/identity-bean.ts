// `$identity`, as far as it can be had outside ISC's own rules.
import type { Identity } from '../../model/accounts'
import { upperFirst } from '../../values/text'
import { fail } from '../../values/value-error'
import { MANAGER } from '../expression'
import type { Facts } from '../facts'
import type { PathStep } from '../velocity/syntax'
import { Bean } from '../velocity/values'
import { type Run, attributeOfIdentity } from './run'

const ATTRIBUTE_GETTERS = ['getAttribute', 'getStringAttribute']
const GETTERS = ['getId', 'getName', 'getManager', 'getAttributes']

type AttributeReader = (name: string) => string | null

class AttributesBean extends Bean {
  constructor(private readonly read: AttributeReader) {
    super()
  }

  property(name: string): unknown {
    return this.read(name) ?? undefined
  }

  call(method: string, [name]: unknown[]): unknown {
    return method === 'get' ? this.property(String(name)) : refuseMember(`attributes.${method}()`)
  }
}

export class IdentityBean extends Bean {
  private readonly attributes: AttributesBean

  /** A newcomer has no `identity` yet, but has attributes. */
  constructor(
    private readonly run: Run,
    private readonly identity: Identity | undefined,
    read: AttributeReader = (name) => run.identityAttribute(name),
  ) {
    super()
    this.attributes = new AttributesBean(read)
  }

  property(name: string): unknown {
    return this.call(`get${upperFirst(name)}`, [])
  }

  call(method: string, args: unknown[]): unknown {
    if (ATTRIBUTE_GETTERS.includes(method)) return this.attributes.call('get', args)
    if (method === 'getAttributes') return this.attributes
    if (method === 'getId') return this.identity?.id
    if (method === 'getName') return this.identity?.name
    if (method !== 'getManager') return refuseMember(`${method}()`)

    const manager = this.identity && this.run.subject.others.managerOf(this.identity)
    return manager && new IdentityBean(this.run, manager, (name) => attributeOfIdentity(manager, name))
  }
}

export const IDENTITY_METHODS = [...ATTRIBUTE_GETTERS, ...GETTERS]

/** Refuses what follows `$identity` if we lack it, and notes what it reads. */
export function checkIdentityPath([step, ...rest]: readonly PathStep[], facts: Facts, isOwn = true): void {
  // Kept in a variable, it may be asked for its manager later.
  if (!step) facts.reads.add(MANAGER)
  if (!step || step.type === 'index') return

  const method = step.type === 'method' ? step.id : `get${upperFirst(step.id)}`
  if (!IDENTITY_METHODS.includes(method)) refuseMember(step.type === 'method' ? `${method}()` : step.id)

  if (method === 'getManager') {
    facts.reads.add(MANAGER)
    checkIdentityPath(rest, facts, false)
  }
  const attribute = isOwn ? attributeNamedBy(method === 'getAttributes' ? rest[0] : step) : undefined
  if (attribute && (method === 'getAttributes' || ATTRIBUTE_GETTERS.includes(method)))
    facts.reads.add(attribute)
}

function attributeNamedBy(step: PathStep | undefined): string | undefined {
  if (!step || step.type === 'property') return step?.id

  const [key] = step.type === 'index' ? [step.id] : step.args || []
  return key?.type === 'string' && !key.value.includes('$') ? key.value : undefined
}

function refuseMember(member: string): never {
  return fail(
    `$identity.${member} is not supported: it exists only inside ISC. Use getAttribute("name"), or an accountAttribute transform`,
  )
}
