// Puts into a company's tenant what an earlier connector, or another Fusion source, left there.
import { FUSION_SOURCE_ID, accountIdFor, identityIdFor } from '../../src/sandbox/tenant'

const DAY_MS = 86_400_000

const daysFromNow = (days) => new Date(Date.now() + days * DAY_MS).toISOString()

/** With no identity name, ISC has not correlated it. */
export function seedFusionAccount({ tenant }, key, identityName, attributes) {
  const id = accountIdFor(FUSION_SOURCE_ID, key)
  const modified = tenant.tick()
  tenant.accounts.set(id, {
    id,
    sourceId: FUSION_SOURCE_ID,
    nativeIdentity: key,
    name: attributes.name ?? key,
    identityId: identityName && identityIdFor(identityName),
    disabled: false,
    created: modified,
    modified,
    attributes: { id: key, ...attributes },
  })
  tenant.changed()
}

/** A definition with one instance for the owner, which is pending unless there is `formData`. Gives the instance. */
export function seedForm(
  { tenant },
  { name, formInput, formData = null, daysOld = 1, createdBy = FUSION_SOURCE_ID },
) {
  const [formDefinitionId, id] = [tenant.newId(), tenant.newId()]
  const created = daysFromNow(-daysOld)
  tenant.formDefinitions.set(formDefinitionId, { id: formDefinitionId, name, created })
  tenant.formInstances.set(id, {
    id,
    formDefinitionId,
    state: formData ? 'COMPLETED' : 'ASSIGNED',
    recipients: [{ id: identityIdFor('owner'), type: 'IDENTITY' }],
    createdBy: { id: createdBy, type: 'SOURCE' },
    standAloneFormUrl: `https://sandbox.invalid/forms/${id}`,
    expire: daysFromNow(7 - daysOld),
    modified: created,
    formInput,
    formData: formData ?? {},
  })
  tenant.changed()
  return tenant.formInstances.get(id)
}

export const keysOf = (outputs) => outputs.map(({ key }) => key.simple.id).toSorted()

export const outputFor = (outputs, id) => outputs.find(({ key }) => key.simple.id === id)?.attributes
