import { expect, test } from 'vitest'
import { createProgram } from '../../src/cli/program'

function examplesOf(command) {
  let help = ''
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp()
  return help.split('\nExamples:\n')[1]?.match(/(?<=^ {2})(?!#).*fusion .*/gm) ?? []
}

const program = createProgram()

test("the program's help has examples", () => {
  expect(examplesOf(program)).not.toEqual([])
})

test.each(program.commands.map((command) => [command.name(), command]))(
  'the help of %s has examples, which use only its own flags',
  (name, command) => {
    const own = examplesOf(command).filter((line) => line.includes(`fusion ${name}`))
    const flags = own.flatMap((line) => line.split(/ (?:\| jq|&&) /)[0].match(/(?<= )--?[a-z][\w-]*/gi) ?? [])
    const known = command.options.flatMap(({ long, short }) => [long, short])

    expect(own).not.toEqual([])
    expect(flags.filter((flag) => !known.includes(flag))).toEqual([])
  },
)
