// The words in a name that are no names. Each is listed in lower case, without dots or accents.

const setOf = (words: string) => new Set(words.split(' '))

export const TITLES = setOf(
  'mr mrs ms miss mx sir dame herr frau mme madame mlle monsieur sra srta hon honorable honourable rt ' +
    'dr doctor prof professor dott dottssa ing dipl dipling mag drs ir rev revd reverend father ' +
    'capt captain col colonel gen lt lieutenant maj sgt sergeant admiral',
)

export const PARTICLES = setOf(
  'van von vom zu zur der den de del della degli dei di da das dos du la le las los al el bin binti bint ibn ben ter ten te af av st',
)

export const CREDENTIALS = setOf(
  'phd dphil md mba cpa cfa cissp pmp esq rn lpn np aprn bsn msn dnp crna pac dds dmd dvm pharmd rph mph msc bsc llm llb jd edd psyd lcsw msw mbbs frcs facs facp obe mbe cbe',
)

/** Also names, so they count only in capitals or with dots. */
export const CREDENTIALS_OR_NAMES = setOf('ma ba bs do pa pe od dc')

/** What a system that insists on a name holds for someone who has none. */
export const FILLERS = setOf('fnu lnu nfn nln nmn nmi mnu unknown xxx')

export const GENERATIONS = new Map(
  Object.entries({
    jr: 'jr jnr junior filho',
    sr: 'sr snr senior',
    ii: 'ii 2nd 2d',
    iii: 'iii 3rd 3d',
    iv: 'iv 4th',
  }).flatMap(([generation, forms]) => forms.split(' ').map((form) => [form, generation] as const)),
)

const ALL = new Set(
  [TITLES, PARTICLES, CREDENTIALS, CREDENTIALS_OR_NAMES, FILLERS, GENERATIONS.keys()].flatMap((words) => [
    ...words,
  ]),
)

export function mayBeNoName(word: string): boolean {
  return ALL.has(word)
}
