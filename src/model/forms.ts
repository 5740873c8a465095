import type { Attributes } from './attributes'
import type { IdentityId } from './ids'

/** One reviewer's copy of a form. */
export interface FormInstance {
  readonly id: string
  readonly state: string
  readonly url: string
  readonly recipient: IdentityId | undefined
  readonly createdBy: string | undefined
  /** Once it is answered, the time of the answer. */
  readonly modified: number
  readonly input: Attributes
  readonly answer: Attributes
  readonly hasErrors: boolean
}

/** A review form's definition in ISC, with its instances. */
export interface StoredForm {
  readonly id: string
  readonly name: string
  readonly modified: number
  /** The value that the definition declares for each input. */
  readonly input: Attributes
  readonly instances: readonly FormInstance[]
}
