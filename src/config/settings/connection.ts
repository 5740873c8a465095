import { number, text, toggle } from '../setting'

export const CONNECTION = {
  baseurl: text(
    {
      label: 'API URL',
      help: "Your tenant's API, such as https://acme.api.identitynow.com.",
      required: true,
    },
    'url',
  ),
  clientId: text({
    label: 'Client ID',
    help: "The ID of an administrator's personal access token.",
    required: true,
  }),
  clientSecret: text({ label: 'Client secret', help: "That token's secret.", required: true }, 'secret'),
  allowPlainHttp: toggle({
    label: 'Allow unencrypted http://',
    help: "For the API, the proxy and the external log. Anyone on the way can then read the client secret, or people's names.",
  }),
}

export const API_CALLS = {
  enableQueue: toggle(
    { label: 'Limit the call rate', help: 'Off, calls go out as fast as they come.' },
    true,
  ),
  requestsPerSecond: number(
    {
      label: 'Calls a second',
      help: 'ISC allows one token 100 calls in 10 seconds, shared by all who use it.',
      initial: 8,
      shownWhen: ['enableQueue', 'true'],
    },
    10,
    { min: 1, max: 12, formOnly: true },
  ),
  maxConcurrentRequests: number(
    { label: 'Calls at once', help: 'How many calls may await a reply.', shownWhen: ['enableQueue', 'true'] },
    10,
    { min: 1, max: 10, whole: true, formOnly: true },
  ),
  enablePriority: toggle(
    {
      label: 'Reads go first',
      help: 'Correlating and disabling accounts wait for all other calls.',
      shownWhen: ['enableQueue', 'true'],
    },
    true,
  ),
  enableRetry: toggle(
    { label: 'Retry failed calls', help: 'Applies to network errors, HTTP 429 and HTTP 5xx.' },
    true,
  ),
  maxRetries: number({ label: 'Retries', help: 'For each call.', shownWhen: ['enableRetry', 'true'] }, 20, {
    min: 0,
    max: 20,
    whole: true,
    formOnly: true,
  }),
  retryDelay: number(
    {
      label: 'First retry delay (ms)',
      help: 'Doubles with each retry, up to a minute. After HTTP 429, the wait is what ISC asks for.',
      shownWhen: ['enableRetry', 'true'],
    },
    1000,
    { min: 0 },
  ),
  batchSize: number({ label: 'Page size', help: 'Accounts read in one call.' }, 250, {
    min: 1,
    max: 250,
    whole: true,
    formOnly: true,
  }),
  provisioningTimeout: number(
    {
      label: 'Timeout (seconds)',
      help: "For each call; 0 means none. It is also ISC's own limit on a provisioning command.",
    },
    300,
  ),
  processingWait: number(
    {
      label: 'Keep-alive interval (seconds)',
      help: 'At most 120, since ISC ends a command that is silent for three minutes.',
    },
    60,
    { min: 1, max: 120, formOnly: true },
  ),
}
