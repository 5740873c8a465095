import type { Translation } from './en'

export const es: Translation = {
  formDescription: 'Identity Fusion pregunta si una cuenta pertenece a una persona conocida.',
  formHeading: 'Se requiere una revisión de Fusion para {source}',
  formIntro:
    'Esta cuenta se parece a una o varias personas conocidas. Compárela con cada una y decida a continuación.',
  decisionHeading: 'Decisión de Fusion',
  newIdentity: 'Nueva identidad',
  noMatch: 'Sin coincidencia',
  newIdentityHelp: 'Active esta opción si la cuenta no pertenece a ninguno de los candidatos.',
  existingIdentity: 'Identidad existente',
  existingIdentityHelp: 'O elija la persona a la que pertenece.',
  candidateHeading: 'Detalles de {name}',
  scoreHelp: 'Valor indica cuánto se parecen, Puntos su parte del total y [n] el umbral.',
  ruleScore: 'Valor: {value} | Puntos: {score} [{threshold}]',
  totalScore: 'Puntos: {score} [{threshold}]',
  skippedAsMissing: 'Omitida (falta el valor)',
  skippedAsTooLow: 'Omitida (por debajo del umbral)',
  combinedScore: 'Puntuación total',
  evidenceFor: '{comment} (a favor)',
  evidenceAgainst: '{comment} (en contra)',
  evidence: 'Indicio',
  evidenceHelp:
    'Cada línea habla a favor o en contra de la coincidencia. La puntuación es la probabilidad, en porcentaje, de que sea la misma persona.',

  reviewTitle: 'Revisión de Identity Fusion pendiente',
  isOneOrNew: '¿La cuenta {name} pertenece a la persona siguiente o a alguien nuevo?',
  isOneOrOther: '¿La cuenta {name} pertenece a la persona siguiente o a otra?',
  isAnyOrNew: '¿La cuenta {name} pertenece a una de las personas siguientes o a alguien nuevo?',
  isAnyOrOther: '¿La cuenta {name} pertenece a una de las personas siguientes o a otra?',
  openForm: 'Abrir el formulario de revisión',
  noLink: 'ISC no proporcionó ningún enlace al formulario.',
  openUntil:
    'El formulario está abierto hasta el {day} (UTC). La cuenta queda a la espera de la primera respuesta.',
  cut: 'El resto se ha omitido porque es demasiado largo para un correo. Una simulación con writeToDisk genera el informe completo.',

  digestTitle: 'Revisiones de Identity Fusion pendientes',
  digestIntro: 'Cuentas que esperan su decisión: {count}. Cada una tiene su propio formulario.',
  digestCut: 'No caben todas en este correo. Las demás están entre sus tareas en ISC.',

  authoritativeSource: 'fuente autoritativa',
  recordSource: 'fuente de registros',
  orphanSource: 'fuente de cuentas huérfanas',
  looksLike: 'Se parece a',
  exact: 'Exacta',
  attribute: 'Atributo',
  thisAccount: 'Esta cuenta',
  candidate: 'Candidato',
  algorithm: 'Algoritmo',
  threshold: 'Umbral',
  value: 'Valor',
  score: 'Puntos',
  skipped: 'omitida',
  legend:
    'Se resaltan los valores que difieren y las reglas por debajo de su umbral. Valor indica cuánto se parecen dos valores, de 0 a 100. Puntos es lo que aporta a la puntuación total.',
}
