import { expect, test } from 'vitest'
import { outlookLines } from '../../src/cli/fused-report'
import { fuse } from '../../src/tasks/run/run'
import { inProcess } from '../support/in-process'
import { SMALL_CONFIG } from '../support/workspace'

test('a dry run tells of removals, leavers, joins, queued reviews and the cost', async () => {
  const folder = inProcess({ 'hr.csv': 'no,first,last\n001,Mara,Jensen\n003,Wen,Liu\n' })
  await folder.run()

  folder.write('fusion.json', {
    ...SMALL_CONFIG,
    sources: [{ name: 'HR', maxRemovedPercent: 60 }],
    keepLastMatchValues: true,
    keepTogether: [{ keep: 'theo', fold: 'wen.liu' }],
    maxNewReviewsPerRun: 0,
  })
  folder.write('hr.csv', 'no,first,last\n002,Mara,Jenssen\n003,Wen,Liu\n004,Ola,Berg\n005,Ola,Berg\n')
  const { outlook } = await fuse({ ...folder.options, mode: 'dry' }, folder.watcher)

  expect(outlookLines(outlook)).toEqual([
    '',
    'HR loses 1 of 2 linked accounts. sources[0].maxRemovedPercent is 60.',
    '1 leaver keeps the last values that Match compares.',
    '@wen.liu into @theo: 1 account moves. The folded Fusion account goes once a later run finds this stored.',
    '1 review has no form yet, under maxNewReviewsPerRun.',
    expect.stringMatching(/needs 0 review forms, .* about \d+ API calls, .* forms for 1 deferred account\.$/),
  ])
  expect(outlook).toMatchObject({ leavers: 1, queuedReviews: 1, estimate: { forms: 0, deferred: 1 } })
})
