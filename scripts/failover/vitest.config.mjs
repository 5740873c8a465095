// It needs nginx, so it is no part of `npm test`.
import { defineConfig } from 'vitest/config'

export default defineConfig({ test: { include: ['scripts/failover/failover.ts'], testTimeout: 120_000 } })
