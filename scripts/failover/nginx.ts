import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { eventually } from '../../test/support/proxy'
import { temporaryFolder } from '../../test/support/workspace'

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** The `location` is the one in docs/proxy.md. */
function configFor(folder, port, urls) {
  const spools = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
  // Started as root, it looks up a group that not every system has.
  const user = process.getuid() === 0 ? 'user root root;' : ''

  return `
    ${user}
    daemon off;
    master_process off;
    pid ${folder}/nginx.pid;
    events {}
    http {
      access_log off;
      ${spools.map((name) => `${name}_temp_path ${folder}/${name};`).join('\n')}
      upstream fusion {
        least_conn;
        ${urls.map((url) => `server ${new URL(url).host};`).join('\n')}
      }
      server {
        listen 127.0.0.1:${port};
        location = / {
          proxy_pass http://fusion;
          proxy_http_version 1.1;
          proxy_buffering off;
          proxy_read_timeout 600s;
          client_max_body_size 5m;
          client_body_buffer_size 5m;
        }
      }
    }`
}

/** Balances the servers on loopback for the length of the test, and gives its own URL. */
export async function startNginx(urls) {
  const folder = temporaryFolder()
  const port = await freePort()
  const configFile = join(folder, 'nginx.conf')
  writeFileSync(configFile, configFor(folder, port, urls))

  const nginx = spawn(process.env.NGINX_PATH ?? 'nginx', ['-p', folder, '-c', configFile, '-e', 'stderr'], {
    stdio: ['ignore', 'ignore', 'inherit'],
  })
  onTestFinished(() => void nginx.kill('SIGKILL'))
  await once(nginx, 'spawn').catch(() => {
    throw new Error('nginx was not found. Install it, or set NGINX_PATH.')
  })

  const url = `http://127.0.0.1:${port}/`
  await eventually(async () => expect((await fetch(url)).headers.get('server')).toContain('nginx'))
  return url
}
