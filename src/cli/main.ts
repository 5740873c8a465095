import { runCommandLine } from './program'

// A reader such as `head` may leave before we have finished.
process.stdout.on('error', () => {})

void runCommandLine(process.argv.slice(2))
