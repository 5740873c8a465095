// Opens a workspace in this process, as every command does first.
import { FusionError } from '../../src/model/fusion-error'
import { Tenant } from '../../src/sandbox/tenant'
import { openWorkspace } from '../../src/workspace/workspace'
import { workspaceWith } from './workspace'

export function opened(files = {}, stored = new Tenant()) {
  return openWorkspace({ directory: workspaceWith(files).directory, overrides: [] }, stored)
}

/** The first problem with which `read` refuses its input. */
export function refusalOf(read) {
  try {
    read()
  } catch (error) {
    if (error instanceof FusionError && error.code === 'bad-input') return error.problems[0]
    throw error
  }
  throw new Error('The input was accepted.')
}
