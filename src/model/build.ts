import { version } from '../../package.json'

export const VERSION = version
export const PRODUCT = `Identity Fusion ${version}`

/** The build fills the commit in. */
export const BUILD = `${PRODUCT}, commit ${process.env.FUSION_COMMIT ?? 'unknown'}`
