// What ISC's aggregation of a managed source does besides reading accounts, which the files stand in for.
import { textsAt } from './conditions'
import {
  type Account,
  type CorrelationRule,
  FUSION_SOURCE_ID,
  type Identity,
  type Source,
  type Tenant,
} from './tenant'

/** Each is later than all before it, however closely they follow each other. */
export function noteAggregation(tenant: Tenant, sourceId: string): void {
  const latest = Math.max(0, ...tenant.lastAggregated.values())
  tenant.lastAggregated.set(sourceId, Math.max(Date.now(), latest + 1))
}

/** As an unoptimized aggregation of every managed source would. */
export function applyCorrelationRules(tenant: Tenant): void {
  for (const source of tenant.sources.values()) {
    if (source.id !== FUSION_SOURCE_ID) correlateByRules(tenant, source)
  }
}

export function correlateByRules(tenant: Tenant, source: Source): void {
  for (const rule of source.correlationRules ?? []) {
    const identities = identitiesByValue(tenant, rule)

    for (const account of tenant.accountsOf(source.id).filter(({ identityId }) => !identityId)) {
      const [identity, rival] = valuesFor(rule, source, account).flatMap(
        (value) => identities.get(value) ?? [],
      )
      if (!identity || rival) continue

      account.identityId = identity.id
      tenant.changed()
    }
  }
}

function identitiesByValue(tenant: Tenant, rule: CorrelationRule): Map<string, Identity[]> {
  const byValue = new Map<string, Identity[]>()
  for (const identity of tenant.identities.values()) {
    for (const value of comparable(rule, textsAt(identity.attributes, [rule.property]))) {
      byValue.set(value, [...(byValue.get(value) ?? []), identity])
    }
  }
  return byValue
}

function valuesFor(rule: CorrelationRule, { schema }: Source, account: Account): string[] {
  const isNativeId = rule.value === schema.identityAttribute
  return comparable(rule, isNativeId ? [account.nativeIdentity] : textsAt(account.attributes, [rule.value]))
}

function comparable({ ignoreCase }: CorrelationRule, values: string[]): string[] {
  return ignoreCase ? values.map((value) => value.toLowerCase()) : values
}
