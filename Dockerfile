# The proxy server: see docs/proxy.md.
FROM node:22-slim AS build
WORKDIR /build
COPY package.json package-lock.json ./
RUN npm ci --include=dev --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build

FROM node:22-slim
# The bundles hold all their code, and stay read-only to the server's user.
COPY --from=build /build/dist/cli.js /build/dist/proxy-command.js /opt/fusion/
COPY --from=build /build/dist/code-cache /opt/fusion/code-cache
USER 1000:1000
# A dry run's writeToDisk writes to reports/ under this folder.
WORKDIR /home/node
EXPOSE 3000

# The certificate is not made out to 127.0.0.1, and the check sends no secret.
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s CMD ["node", "-e", "require(process.env.PROXY_TLS_CERT ? 'https' : 'http').get({ host: '127.0.0.1', port: 3000, path: '/healthz', rejectUnauthorized: false }, (reply) => process.exit(reply.statusCode === 200 ? 0 : 1))"]

CMD ["node", "/opt/fusion/cli.js", "serve", "--host", "0.0.0.0", "--port", "3000"]
