// Preloaded into spcx, which has no option for its host and would listen on every interface.
const { Server } = require('node:net')

// oxlint-disable-next-line typescript/unbound-method -- it is called with its own `this` below
const { listen } = Server.prototype

Server.prototype.listen = function (port, ...rest) {
  this.once('listening', () => console.log(`Listening on ${JSON.stringify(this.address())}`))
  return listen.call(
    this,
    { port: 0, host: '127.0.0.1' },
    ...rest.filter((each) => typeof each === 'function'),
  )
}
