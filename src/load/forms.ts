import pMap from 'p-map'
import { type WireFormInstance, lastChangeOf } from '../isc/wire'
import { type Attributes, isRecord, textOf } from '../model/attributes'
import type { FormInstance, StoredForm } from '../model/forms'
import type { IdentityId } from '../model/ids'
import { withKeptNoMatch } from '../review/answer'
import { FORM_NAME_PREFIX, isOurForm } from '../review/form-name'
import { groupBy } from '../values/order'
import type { Loading } from './loading'
import type { Sources } from './sources'

/** Beyond this, one listing of all the tenant's instances is cheaper than a call for each form. */
const FEW_FORMS = 10

export async function loadForms(
  { reader, config }: Loading,
  { fusionSource, sources }: { fusionSource: { id: string }; sources: Sources['sources'] },
): Promise<StoredForm[]> {
  const definitions = await reader.formDefinitions(FORM_NAME_PREFIX, 'sw')
  const ids = new Set<string | undefined>(definitions.map(({ id }) => id))

  const keep = (rows: WireFormInstance[]) =>
    rows
      .filter((row) => ids.has(row.formDefinitionId))
      .map((row) => ({ formId: row.formDefinitionId, ...instanceFrom(row) }))
  // Once it has cost as many calls as there are forms, asking form by form is cheaper after all.
  const listed = ids.size > FEW_FORMS ? await reader.allFormInstances(ids.size, keep) : undefined
  const instances = groupBy(listed ?? [], ({ formId }) => formId)

  // A form without instances gets deleted, so that is never taken on the word of the long listing.
  const unconfirmed = definitions.filter(({ id }) => !instances.has(id))
  await pMap(
    unconfirmed,
    async ({ id }) => {
      instances.set(id, await reader.formInstances(id, keep))
    },
    { concurrency: config.maxConcurrentRequests },
  )

  return definitions
    .map((definition) => ({
      id: definition.id,
      name: definition.name,
      modified: lastChangeOf(definition),
      input: Object.fromEntries((definition.formInput ?? []).map(({ id, description }) => [id, description])),
      instances: instances.get(definition.id) ?? [],
    }))
    .filter((form) => isOurForm(form, fusionSource.id, sources))
    .map(withKeptNoMatch)
}

export function instanceFrom(row: WireFormInstance): FormInstance {
  return {
    id: row.id,
    state: row.state ?? '',
    url: row.standAloneFormUrl ?? '',
    recipient: row.recipients?.[0]?.id as IdentityId | undefined,
    createdBy: row.createdBy?.id,
    modified: lastChangeOf(row),
    input: flatInput(row.formInput ?? {}),
    answer: row.formData ?? {},
    hasErrors: Boolean(row.formErrors?.length),
  }
}

/** Older forms hold an input as an object, such as `{id, value, description}`. */
function flatInput(input: Attributes): Attributes {
  if (!Object.values(input).some(isRecord)) return input
  return Object.fromEntries(
    Object.entries(input).map(([key, value]) =>
      isRecord(value)
        ? [textOf(value.id) || key, textOf(value.value) || textOf(value.description)]
        : [key, value],
    ),
  )
}
