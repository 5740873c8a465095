// Writes docs/functions.md from the languages' own tables. Each example is run, so none can be wrong.
import { scopeOf } from '../../src/define/scope'
import type { Described } from '../../src/expression/described'
import { FUNCTION_GROUPS } from '../../src/expression/formatter/functions/table'
import { type Language, compileText } from '../../src/expression/languages'
import type { OperationTable } from '../../src/expression/transform/operations/operation'
import { UTILITY_OPERATIONS, UTILITY_RULE } from '../../src/expression/transform/operations/rules'
import { OPERATION_GROUPS } from '../../src/expression/transform/operations/table'
import { dialectOf } from '../../src/expression/velocity/dialect'
import type { Helper } from '../../src/expression/velocity/helpers/helper'
import { STANDARD_SCHEMA } from '../../src/model/schema'
import { typedSubject } from '../../src/tasks/eval/typed-values'
import { DETECTED_LAYOUTS, NAMED_LAYOUTS } from '../../src/values/time/go-layouts'

const INTRODUCTION = `# Functions

<!-- Written by "npm run generate" from the tables in src/expression. -->

Every function of the three languages: [Velocity](define.md), [formatters](formatters.md) and
[ISC transforms](transforms.md). What stands in square brackets is optional. Try any of them with
[\`fusion eval\`](define.md#try-an-expression).`

const LIBRARY = { tables: new Map(), named: new Map(), sources: [], attributes: [], tenant: {} }

export function functionsPage(): string {
  return `${[INTRODUCTION, ...helperSections(), ...formatterSections(), ...transformSections()].join('\n\n')}\n`
}

function helperSections(): string[] {
  const { helpers } = dialectOf()
  const listed = [...helpers].filter(([name]) => name !== 'Math')

  return [
    '## Velocity helpers',
    table(
      ['Helper', 'Gives', 'Example', 'Result'],
      listed.flatMap(([name, helper]) => helperRows(name, helper)),
    ),
    "`$Math` has the functions and constants of JavaScript's, such as `$Math.round($hours)` and `$Math.PI`.",
  ]
}

function helperRows(name: string, { functions, extras }: Helper): string[][] {
  const calls = [...functions].map(([each, described]) => [`$${name}.${each}`, described] as const)

  return [...(extras.itself ? [[`$${name}`, extras.itself] as const] : []), ...calls].map(
    ([call, described]) => {
      const { takes, gives, example } = described
      const shown =
        example === undefined ? ['', ''] : [code(example), resultOf(`${call}(${example})`, 'velocity')]
      return [code(`${call}(${takes})`), gives, ...shown]
    },
  )
}

function formatterSections(): string[] {
  const groups = Object.entries(FUNCTION_GROUPS).flatMap(([title, functions]) => {
    const rows = Object.entries(functions).map(([name, { takes, gives, example }]) => {
      const called = (args = '') => (args ? `${name}, ${args}` : name)
      const shown = exampleCells(example, (input, args) => [
        args,
        resultOf(`{input | ${called(args)}}`, 'formatter', input),
      ])
      return [code(called(takes)), gives, ...shown]
    })
    return [`### ${title}`, table(['Function', 'Gives', 'Input', 'Arguments', 'Result'], rows)]
  })
  const layouts = [...NAMED_LAYOUTS].map((cells) => cells.map(code))

  return [
    '## Formatter functions',
    ...groups,
    '### Named layouts',
    table(
      ['Name', 'Layout'],
      [...layouts, ['`win32`', 'Steps of 100 ns since 1601, as Active Directory counts']],
    ),
    `With no input layout, the first of these that fits is used: ${DETECTED_LAYOUTS.map(code).join(', ')}. Eighteen digits are \`win32\`.`,
  ]
}

function transformSections(): string[] {
  const groups = Object.entries(OPERATION_GROUPS).flatMap(([title, operations]) => [
    `### ${title}`,
    operationTable('Type', operations, (type, attributes) => ({ type, attributes })),
  ])
  const asRule = (operation: string, attributes?: object) => ({
    type: 'rule',
    attributes: { name: UTILITY_RULE, operation, ...attributes },
  })
  return ['## Transform types', ...groups, operationTable('Operation', UTILITY_OPERATIONS, asRule)]
}

function operationTable(
  heading: string,
  operations: OperationTable,
  transformOf: (name: string, attributes?: object) => object,
): string {
  const rows = Object.entries(operations).map(([name, { takes, gives, example }]) => {
    const shown = exampleCells(example, (input, attributes) => [
      attributes && JSON.stringify(attributes),
      resultOf(JSON.stringify(transformOf(name, attributes)), 'transform', input),
    ])
    return [code(name), takes.split(', ').map(code).join(', '), gives, ...shown]
  })
  return table([heading, 'Attributes', 'Gives', 'Input', 'With', 'Result'], rows)
}

function exampleCells<Rest>(
  example: Described<readonly [string, Rest?]>['example'],
  run: (input: string, rest?: Rest) => [written: string | undefined, result: string],
): string[] {
  if (!example) return ['', '', '']

  const [written = '', result] = run(...example)
  return [
    code(example[0].trim() === example[0] ? example[0] : JSON.stringify(example[0])),
    code(written),
    result,
  ]
}

function resultOf(text: string, language: Language, input?: string): string {
  const library = { ...LIBRARY, ngVersion: '2.1' as const }
  const site = { name: 'input', isUnique: false, refreshes: false, hasMaxLength: false, library }
  const [template] = compileText(text, language, site).patterns

  const evaluation = template.evaluate(scopeOf(typedSubject(new Map(), { input }), STANDARD_SCHEMA), 0)
  if (evaluation.kind !== 'text') throw new Error(`The example ${text} gives no value`)
  return code(evaluation.text)
}

function code(text: string): string {
  return text && `\`${text}\``
}

/** A column that no row fills is left out. */
function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const isFilled = (_: string, at: number) => rows.some((row) => row[at])
  return [header, header.map(() => '---'), ...rows]
    .map(
      (cells) =>
        `| ${cells
          .filter(isFilled)
          .map((cell) => cell.replaceAll('|', '\\|'))
          .join(' | ')} |`,
    )
    .join('\n')
}
