// The names that NG 2.2 gave to older settings. `renamed-keys.ts` reads them in the older ones' place.
import { number, since22, text, toggle, yesOrNo } from '../setting'
import { address } from './remote'

export const RENAMED = {
  fusionManualReviewScore: since22(
    number(
      { label: 'Combined threshold (2.2)', help: 'Once stored, it wins over fusionAverageScore.' },
      undefined,
      {
        min: 0,
        max: 100,
      },
    ),
  ),
  fusionEnableAutoMerge: since22(
    yesOrNo(
      {
        label: 'Link without review (2.2)',
        help: 'Once stored, it wins over fusionMergingExactMatch, even if off.',
      },
      false,
    ),
  ),
  resetAccounts: since22(
    toggle({
      label: 'Reset accounts (2.2)',
      help: 'A reset that keeps the review forms. Once stored, it wins over reset, even if off. Turns itself off.',
    }),
  ),
  externalProcessingEnabled: since22(
    yesOrNo(
      {
        label: 'Use an external server (2.2)',
        help: 'Once stored, proxyEnabled, proxyUrl, proxyPassword and externalLoggingUrl are ignored. Off means no proxy and no external logging.',
      },
      false,
    ),
  ),
  externalProxyEnabled: since22(
    toggle({
      label: 'Run on it as a proxy server',
      help: 'Needs the URL and the password. External logging then goes to a file on that server.',
    }),
  ),
  externalTargetUrl: since22(
    address({
      label: 'External URL',
      help: 'Gets the commands. With the proxy off, it gets the log.',
    }),
  ),
  externalTargetPassword: since22(
    text(
      {
        label: 'External password',
        help: 'The same as PROXY_PASSWORD on the server.',
      },
      'secret',
    ),
  ),
}
