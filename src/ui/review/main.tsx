import { Header, show } from '../shared/frame'
import { Reviewing } from './reviewing'
import { fetchReviews } from './server'

function showNotice(text: string): void {
  show(
    <>
      <Header title="Reviews" subtitle="Identity Fusion" />
      <main>
        <p class="card inset">{text}</p>
      </main>
    </>,
  )
}

showNotice('Loading…')
fetchReviews().then(
  (reviews) => {
    if (reviews.length > 0) show(<Reviewing reviews={reviews} />)
    else showNotice('No review is open. Reviews are raised by "fusion run".')
  },
  (error: Error) => showNotice(error.message),
)
