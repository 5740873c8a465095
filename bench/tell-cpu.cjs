// Loaded before a command: as that ends, writes the seconds of CPU that it has used to descriptor 3.
process.on('exit', () => {
  const { user, system } = process.cpuUsage()
  require('node:fs').writeSync(3, String((user + system) / 1e6))
})
