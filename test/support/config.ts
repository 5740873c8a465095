import { readConfig } from '../../src/config/read-config'

export const CONNECTION = {
  baseurl: 'https://acme.api.example.com',
  clientId: 'client',
  clientSecret: 'not-a-real-secret',
  spConnectorInstanceId: 'fusion',
}

export const configWith = (settings = {}) =>
  readConfig({ ...CONNECTION, sources: [{ name: 'HR' }], ...settings })
