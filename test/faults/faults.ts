// Every way in which the simulation disturbs one aggregation.
import { refusal } from './network'

const anyCall = () => true
const writes = ({ isWrite }) => isWrite
const laterPages = ({ isLaterPage }) => isLaterPage

/** A passing fault, which the run must ride out. */
function once(strikes, disturb) {
  return {
    strikes,
    async run(platform, target) {
      const onCall = (call) => (call.name === target ? disturb(call, platform.world) : undefined)
      const { error } = await platform.aggregate({ onCall })
      if (error) platform.violations.push(`a passing fault is ridden out: ${error.message}`)
    },
  }
}

/** After the first blow, the same route fails for the rest of the run. */
function lasting(strikes, firstBlow) {
  return {
    strikes,
    run(platform, target) {
      let brokenRoute
      const onCall = (call) => {
        if (call.route === brokenRoute) return refusal(500)
        if (call.name !== target) return undefined
        brokenRoute = call.route
        return firstBlow(call)
      }
      return platform.aggregate({ onCall })
    },
  }
}

const afterDoingIt = (lose) => async (call) => {
  await call.deliver()
  return lose(call)
}

/** `race` gets the platform and the target, and runs two aggregations or more. */
function rivalry(race) {
  return {
    strikes: anyCall,
    async run(platform, target) {
      platform.hasRivals = platform.needsRepair = true
      await race(platform, target)
      platform.hasRivals = false
    },
  }
}

/** The run waits at the target until `meanwhile` is done. */
function pausing(platform, target, meanwhile) {
  return platform.aggregate({
    async onCall({ name }) {
      if (name === target) await meanwhile()
    },
  })
}

/** A run that has found the lock free, and waits just before it writes its own. */
async function rivalAtTheLock(platform) {
  let arrive
  let proceed
  let isHeld = false
  let isFree = false
  const nextArrival = () => new Promise((resolve) => (arrive = resolve))

  const atTheLock = nextArrival()
  const ended = platform.aggregate({
    async onCall({ isWrite }) {
      isHeld ||= isWrite
      if (isFree || !isHeld) return
      await new Promise((resolve) => {
        proceed = resolve
        arrive()
      })
    },
  })
  await atTheLock

  return {
    makeOneCall() {
      const arrived = nextArrival()
      proceed()
      return Promise.race([arrived, ended])
    },
    finish() {
      isFree = true
      proceed()
      return ended
    },
  }
}

/** `strikes` picks the calls that a fault is tried at. One without it befalls the run as a whole. */
export const FAULTS = {
  '429': once(anyCall, () => refusal(429, { 'Retry-After': '0' })),
  '503': once(anyCall, () => refusal(503)),
  'lasting 500': lasting(anyCall, () => refusal(500)),
  reset: once(anyCall, (call) => call.reset()),
  timeout: once(anyCall, (call) => call.timeOut()),
  'expired token': once(anyCall, (call) => call.expireToken()),

  'reply lost to a reset': once(
    writes,
    afterDoingIt((call) => call.reset()),
  ),
  'reply lost to a timeout': once(
    writes,
    afterDoingIt((call) => call.timeOut()),
  ),
  'reply lost to a lasting 502': lasting(
    writes,
    afterDoingIt(() => refusal(502)),
  ),

  'rows shift, and their count stays': once(laterPages, (_call, world) => world.shiftRows()),
  'a page starts a row late': once(laterPages, (call) => call.deliverAtOffset(1)),
  'a page starts a row early': once(laterPages, (call) => call.deliverAtOffset(-1)),

  kill: {
    strikes: anyCall,
    run: (platform, target) =>
      platform.aggregate({ onCall: (call, kill) => (call.name === target ? kill() : undefined) }),
  },

  'output discarded': { run: (platform) => platform.aggregate({ keeps: 0 }) },
  'half of the output stored': { isPartial: true, run: (platform) => platform.aggregate({ keeps: 0.5 }) },

  'a second run starts': rivalry((platform, target) => pausing(platform, target, () => platform.aggregate())),

  'a stall outlasts the lock': rivalry((platform, target) =>
    pausing(platform, target, () => platform.aggregateCleanly()),
  ),

  'a rival takes the lock and overtakes': rivalry(async (platform, target) => {
    const rival = await rivalAtTheLock(platform)
    await pausing(platform, target, () => rival.finish())
    await rival.finish()
  }),

  'a rival takes the lock and keeps pace': rivalry(async (platform, target) => {
    const rival = await rivalAtTheLock(platform)
    let isRacing = false
    await platform.aggregate({
      async onCall({ name }) {
        isRacing ||= name === target
        if (isRacing) await rival.makeOneCall()
      },
    })
    await rival.finish()
  }),
}
