// Starts the machine's own Chromium, for the page tests, the benchmark and the pictures.
import { existsSync } from 'node:fs'

const USUAL_PATHS = ['/usr/bin/chromium', '/usr/bin/chromium-browser']

export async function launchChromium() {
  const executablePath = process.env.CHROMIUM_PATH ?? USUAL_PATHS.find((path) => existsSync(path))
  if (!executablePath)
    throw new Error('Chromium is not installed. Run "apt-get install chromium", or set CHROMIUM_PATH.')

  const { chromium } = await import('playwright-core')
  // Whatever a page tries, the browser can reach nothing but loopback.
  return chromium.launch({
    executablePath,
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  })
}
