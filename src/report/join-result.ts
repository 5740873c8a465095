// How a join stands, as every report tells it.
import { labelOf } from '../model/accounts'
import type { Join } from '../plan/joins/joins'
import { counted } from '../values/counts'

export interface JoinResult {
  card: string
  keep: string
  fold: string
  /** The folded Fusion account's key. */
  foldedId: string
  moved: string[]
  isFinished: boolean
  progress: string
}

const AWAITED = {
  storing: 'The folded Fusion account goes once a later run finds this stored.',
  correlation: 'The folded Fusion account stays until ISC has correlated its accounts to the survivor.',
  review: 'The folded Fusion account stays while a review offers it.',
}

export function joinResult({ card, survivor, folded, moved, awaits }: Join): JoinResult {
  const moves = moved.length > 0 ? `${counted(moved.length, 'account moves', 'accounts move')}. ` : ''
  return {
    card: card.at,
    keep: survivor.stored?.name ?? card.keep,
    fold: card.fold,
    foldedId: folded.key ?? '',
    moved: moved.map(labelOf),
    isFinished: !awaits,
    progress: awaits ? moves + AWAITED[awaits] : 'The join is finished, and the folded Fusion account goes.',
  }
}
