export interface SchemaAttribute {
  name: string
  type: string
  description?: string
  multi?: boolean
  required?: boolean
  entitlement?: boolean
  managed?: boolean
  schemaObjectType?: string
}

export interface AccountSchema {
  /** The attribute whose value becomes the account's key. */
  identityAttribute: string
  /** The account's name, by which ISC finds its identity. */
  displayAttribute: string
  groupAttribute?: string
  attributes: SchemaAttribute[]
}

/** Every Fusion account has these, whatever its schema says. */
export const STANDARD_ATTRIBUTES: readonly SchemaAttribute[] = [
  { name: 'name', type: 'string', required: true, description: 'The name that ISC correlates on' },
  { name: 'id', type: 'string', required: true, description: 'The key of the account' },
  { name: 'history', type: 'string', multi: true, description: 'What happened to it, oldest first' },
  {
    name: 'statuses',
    type: 'string',
    multi: true,
    entitlement: true,
    managed: false,
    schemaObjectType: 'status',
    description: 'How it came to be, and where it stands',
  },
  {
    name: 'actions',
    type: 'string',
    multi: true,
    entitlement: true,
    managed: true,
    schemaObjectType: 'action',
    description: 'What can be requested for it',
  },
  { name: 'accounts', type: 'string', multi: true, description: 'Keys of all linked accounts' },
  {
    name: 'missing-accounts',
    type: 'string',
    multi: true,
    description: 'Keys of linked accounts that ISC has not correlated to this identity',
  },
  { name: 'reviews', type: 'string', multi: true, description: 'Forms that await this reviewer' },
  { name: 'sources', type: 'string', description: 'Sources of the linked accounts' },
  { name: 'mainAccount', type: 'string', description: 'Key of the account that Map reads first' },
  { name: 'originSource', type: 'string', description: 'The source that it was created from' },
  { name: 'originAccount', type: 'string', description: 'The account or identity that it was created from' },
]

export const STANDARD_SCHEMA: AccountSchema = {
  identityAttribute: 'id',
  displayAttribute: 'name',
  groupAttribute: 'actions',
  attributes: [...STANDARD_ATTRIBUTES],
}

const OPEN_TO_USERS = ['id', 'name', 'mainAccount']

/** Only the connector writes these: neither Map, Define nor a source's own data can. */
export const CONNECTOR_ATTRIBUTES: ReadonlySet<string> = new Set(
  STANDARD_ATTRIBUTES.map(({ name }) => name).filter((name) => !OPEN_TO_USERS.includes(name)),
)

/** The origin source of an account that was made from an identity. */
export const IDENTITIES = 'Identities'
