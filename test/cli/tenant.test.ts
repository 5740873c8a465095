import { expect, test, vi } from 'vitest'
import { liveSource } from '../support/live-source'

test('pull, then a push that shows the difference, and sends it only with --yes', async ({
  onTestFinished,
}) => {
  const { company, environment, json, fusion, edit, decide } = await liveSource()
  for (const [name, value] of Object.entries(environment)) vi.stubEnv(name, value)
  onTestFinished(() => void vi.unstubAllEnvs())

  expect(await json('pull', '--source', 'Fusion')).toMatchObject({ exit: 0, counts: { HR: 4 }, reviews: 2 })

  edit({ fusionAverageScore: 85 })
  const settings = [{ key: 'fusionAverageScore', before: null, after: 85 }]
  expect(await json('push')).toMatchObject({ exit: 4, ok: false, settings, applied: false })
  expect(company.writes).toEqual([])
  expect((await fusion('push', '--yes')).stdout).toContain('  + fusionAverageScore: 85\n\nSent 1 setting')

  decide('h2,link,theo', 'h3,new,')
  const { stdout } = await fusion('push', '--decisions', '--yes')
  expect(stdout).toMatch(/HR\/h2 +→ @theo\n.*\n +HR\/h3 +is not @ines\n\nSent 2 answers/)
})
