import { fusionConnector } from './sdk/connector'

export const connector = async () => fusionConnector()
