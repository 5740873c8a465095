// The settings that send something to a server of the customer's own.
import { type Setting, choice, text, toggle } from '../setting'

/** `checkRemoteSettings` judges the URL, only where it is used, and without quoting it: it may hold a password. */
export function address(presentation: Parameters<typeof text>[0]): Setting<string> {
  return { ...text(presentation), control: { type: 'url' } }
}

export const PROXY = {
  proxyEnabled: toggle({
    label: 'Run on a proxy server',
    help: 'Every command is sent to your own server, together with this config and its secrets.',
  }),
  proxyUrl: address({
    label: 'Proxy URL',
    help: 'Where ISC reaches that server, such as https://fusion.example.com/.',
    shownWhen: ['proxyEnabled', 'true'],
  }),
  proxyPassword: text(
    {
      label: 'Proxy password',
      help: 'The same as PROXY_PASSWORD on the server.',
      shownWhen: ['proxyEnabled', 'true'],
    },
    'secret',
  ),
}

export const EXTERNAL_LOGGING = {
  externalLoggingEnabled: toggle({
    label: 'Post the log',
    help: 'A receiver that is down never fails a command.',
  }),
  externalLoggingUrl: address({
    label: 'Log URL',
    help: 'Gets each message in a POST of its own, as plain text.',
    shownWhen: ['externalLoggingEnabled', 'true'],
  }),
  externalLoggingLevel: choice(
    {
      label: 'Least level to post',
      help: "The connector's own log level has no bearing on it.",
      shownWhen: ['externalLoggingEnabled', 'true'],
    },
    { error: 'Error', warn: 'Warning', info: 'Information', debug: 'Debug' },
    'info',
  ),
}
