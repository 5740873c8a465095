// What a reviewer does in ISC.
import type { FormInstance, Tenant, Values } from './tenant'

/** ISC cancels an instance that has not been answered in time. */
export function stateOf({ state, expire }: FormInstance): string {
  return state === 'ASSIGNED' && Date.parse(expire) <= Date.now() ? 'CANCELLED' : state
}

export function openInstances(tenant: Tenant): FormInstance[] {
  return [...tenant.formInstances.values()].filter((instance) => stateOf(instance) === 'ASSIGNED')
}

export function submitAnswer(tenant: Tenant, instance: FormInstance, formData: Values): void {
  Object.assign(instance, { state: 'SUBMITTED', formData, modified: new Date().toISOString() })
  tenant.changed()
}
