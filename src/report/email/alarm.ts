import type { Config } from '../../config/config'
import type { FusionSource } from '../../plan/snapshot'
import { markup } from './html'
import { type Page, originOf } from './page'
import { notice, remark } from './parts'

const TITLE = 'Identity Fusion Aggregation Failed'
const MOST_CAUSES = 20

/** Each line of `failure` is one cause, with its fix. */
export function alarmEmail(
  config: Config,
  fusionSource: FusionSource,
  failure: string,
): Page & { subject: string } {
  return {
    title: TITLE,
    subject: `${TITLE} - ${fusionSource.name}`,
    origin: originOf({ config, snapshot: { fusionSource } }),
    blocks: [
      markup`<p style="margin:0;font-size:16px"><b>Joiners, movers and leavers wait until an aggregation succeeds.</b></p>`,
      ...failure
        .split('\n')
        .slice(0, MOST_CAUSES)
        .map((cause) => notice('bad', cause)),
      remark(
        'ISC deletes no account after a failed aggregation. Mend the cause, and aggregate again. A dry run shows what that would do.',
      ),
    ],
  }
}
