// The two workflows as they are first created. Their names, steps and inputs are what tenants already hold.
import type { Config } from '../config/config'
import type { FusionSource } from '../plan/snapshot'
import { API_VERSION } from './connection'
import type { NewWorkflow } from './workflows'

const END = 'End Step - Success'

export function emailWorkflow(config: Config, source: FusionSource): NewWorkflow {
  const sendEmail = {
    type: 'action',
    actionId: 'sp:send-email',
    versionNumber: 2,
    nextStep: END,
    attributes: {
      'subject.$': '$.trigger.subject',
      'body.$': '$.trigger.body',
      'recipientEmailList.$': '$.trigger.recipients',
      context: {},
    },
  }

  return {
    ...heading('Fusion Email Sender', config, source),
    trigger: { type: 'EXTERNAL', attributes: { id: 'idn:external:id' } },
    definition: { start: 'Send Email', steps: { 'Send Email': sendEmail, [END]: { type: 'success' } } },
  }
}

export function delayedAggregationWorkflow(config: Config, source: FusionSource): NewWorkflow {
  const wait = {
    type: 'action',
    actionId: 'sp:sleep',
    versionNumber: 1,
    nextStep: 'Trigger Aggregation',
    attributes: { type: 'waitFor', 'duration.$': '$.trigger.delayMinutes' },
  }
  const aggregate = {
    type: 'action',
    actionId: 'sp:http',
    versionNumber: 2,
    nextStep: END,
    attributes: {
      method: 'post',
      url: `${new URL(config.baseurl).origin}${API_VERSION}/sources/{{$.trigger.sourceId}}/load-accounts`,
      authenticationType: null,
      requestContentType: 'json',
      requestHeaders: { Authorization: 'Bearer {{$.trigger.accessToken}}' },
      jsonRequestBody: { disableOptimization: '{{$.trigger.disableOptimization}}' },
    },
  }

  return {
    ...heading('Fusion Delayed Aggregation', config, source),
    trigger: { type: 'EXTERNAL', attributes: { id: 'idn:external-http' } },
    definition: {
      start: 'Wait',
      steps: { Wait: wait, 'Trigger Aggregation': aggregate, [END]: { type: 'success' } },
    },
  }
}

function heading(title: string, { cloudDisplayName }: Config, { name, ownerId }: FusionSource) {
  return {
    name: `${title} (${cloudDisplayName || name})`,
    enabled: false,
    owner: { id: ownerId, type: 'IDENTITY' },
  }
}
