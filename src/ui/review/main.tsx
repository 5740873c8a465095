import { Header, show } from '../shared/frame'
import { AnswerBook } from './answers'
import { Reviewing } from './reviewing'

const book = new AnswerBook(draw)

function draw(): void {
  if (book.reviews.length > 0 || book.trouble) return show(<Reviewing key={book.edition} book={book} />)

  const notice = book.edition > 0 ? 'No review is open. Reviews are raised by "fusion run".' : 'Loading…'
  show(
    <>
      <Header title="Reviews" subtitle="Identity Fusion" />
      <main>
        <p class="card inset">{book.silence ?? notice}</p>
      </main>
    </>,
  )
}

draw()
book.start()
