import type { Translation } from './en'

export const fr: Translation = {
  formDescription: 'Identity Fusion demande si un compte appartient à une personne connue.',
  formHeading: 'Révision Fusion requise pour {source}',
  formIntro:
    'Ce compte ressemble à une ou plusieurs personnes connues. Comparez-le à chacune, puis décidez ci-dessous.',
  decisionHeading: 'Décision Fusion',
  newIdentity: 'Nouvelle identité',
  noMatch: 'Aucune correspondance',
  newIdentityHelp: 'Activez cette option si le compte n’appartient à aucun des candidats.',
  existingIdentity: 'Identité existante',
  existingIdentityHelp: 'Ou choisissez la personne à qui il appartient.',
  candidateHeading: 'Détails de {name}',
  scoreHelp: 'Valeur indique la ressemblance, Score sa part du total et [n] le seuil.',
  ruleScore: 'Valeur : {value} | Score : {score} [{threshold}]',
  totalScore: 'Score : {score} [{threshold}]',
  skippedAsMissing: 'Ignorée (valeur manquante)',
  skippedAsTooLow: 'Ignorée (sous le seuil)',
  combinedScore: 'Score global',
  evidenceFor: '{comment} (pour)',
  evidenceAgainst: '{comment} (contre)',
  evidence: 'Indice',
  evidenceHelp:
    'Chaque ligne plaide pour ou contre la correspondance. Le score est la probabilité, en pourcentage, qu’il s’agisse de la même personne.',

  reviewTitle: 'Révision Identity Fusion requise',
  isOneOrNew: 'Le compte {name} appartient-il à la personne ci-dessous ou à une nouvelle personne ?',
  isOneOrOther: 'Le compte {name} appartient-il à la personne ci-dessous ou à quelqu’un d’autre ?',
  isAnyOrNew: 'Le compte {name} appartient-il à l’une des personnes ci-dessous ou à une nouvelle personne ?',
  isAnyOrOther: 'Le compte {name} appartient-il à l’une des personnes ci-dessous ou à quelqu’un d’autre ?',
  openForm: 'Ouvrir le formulaire de révision',
  noLink: 'ISC n’a fourni aucun lien vers le formulaire.',
  openUntil:
    'Le formulaire est ouvert jusqu’au {day} (UTC). Le compte reste en attente de la première réponse.',
  cut: 'La suite a été coupée, car elle est trop longue pour un e-mail. Une simulation avec writeToDisk donne le rapport complet.',

  digestTitle: 'Révisions Identity Fusion requises',
  digestIntro: 'Comptes en attente de votre décision : {count}. Chacun a son propre formulaire.',
  digestCut: 'Ils ne tiennent pas tous dans cet e-mail. Les autres figurent parmi vos tâches dans ISC.',

  authoritativeSource: 'source faisant autorité',
  recordSource: 'source d’enregistrements',
  orphanSource: 'source de comptes orphelins',
  looksLike: 'Ressemble à',
  exact: 'Exacte',
  attribute: 'Attribut',
  thisAccount: 'Ce compte',
  candidate: 'Candidat',
  algorithm: 'Algorithme',
  threshold: 'Seuil',
  value: 'Valeur',
  score: 'Score',
  skipped: 'ignorée',
  legend:
    'Les valeurs qui diffèrent sont surlignées, de même qu’une règle sous son seuil. Valeur indique la ressemblance, de 0 à 100. Score est la part qu’elle apporte au score global.',
}
