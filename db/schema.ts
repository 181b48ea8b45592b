import { sql } from 'drizzle-orm';
import {
  bigint,
  boolean,
  customType,
  doublePrecision,
  foreignKey,
  index,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  text,
  timestamp,
  uniqueIndex,
} from 'drizzle-orm/pg-core';
import type { CampaignStatus, RunStatus } from '../services/model/catalog.ts';
import type { Morphology, Stability } from '../services/model/choices.ts';
import type { Crossing } from '../services/model/findings.ts';
import type { Guess } from '../services/model/guess.ts';
import type { Search } from '../services/model/jobs.ts';
import type { Alignment, Certificate, InputReport, NetworkReport, Summary } from '../services/model/outcomes.ts';
import type { ProblemJson } from '../services/model/problem-json.ts';
import type { EarlierRevision } from '../services/model/revision.ts';
import type { Stage } from '../services/model/run-life.ts';
import type { RunSettings } from '../services/model/settings.ts';
import type { Origin, PlannedRuns } from '../services/model/start.ts';
import type { PointFigures } from '../services/model/stretch.ts';
import type { Scope } from '../services/model/sweep.ts';

/** Holds a packet, which carries its own format version. */
const packet = customType<{ data: Uint8Array }>({ dataType: () => 'bytea' });
const TIME = { withTimezone: true, precision: 3 } as const;

export const problems = pgTable('problems', {
  id: text('id').primaryKey(),
  definition: jsonb('definition').$type<ProblemJson>().notNull(),
});

export const campaigns = pgTable(
  'campaigns',
  {
    id: text('id').primaryKey(),
    name: text('name').notNull(),
    status: text('status').$type<CampaignStatus>().notNull(),
    problemId: text('problem_id')
      .notNull()
      .references(() => problems.id),
    scope: jsonb('scope').$type<Scope>().notNull(),
    seed: bigint('seed', { mode: 'number' }).notNull(),
    settings: jsonb('settings').$type<RunSettings>().notNull(),
    /** Of the coordinator that started it. Null for an earlier release's. */
    version: text('version'),
    total: integer('total').notNull(),
    converged: integer('converged').notNull().default(0),
    unconverged: integer('unconverged').notNull().default(0),
    failed: integer('failed').notNull().default(0),
    /** The step at which its new runs begin. Null until an extension has taken runs back. */
    firstStep: integer('first_step'),
    createdAt: timestamp('created_at', TIME).notNull().defaultNow(),
    finishedAt: timestamp('finished_at', TIME),
  },
  (table) => [index('campaigns_by_age').on(table.createdAt, table.id)],
);

export const states = pgTable(
  'states',
  {
    id: text('id').primaryKey(),
    /** Order of discovery. A state that improves goes to the end. */
    serial: bigint('serial', { mode: 'number' }).generatedByDefaultAsIdentity(),
    problemId: text('problem_id')
      .notNull()
      .references(() => problems.id),
    energy: doublePrecision('energy').notNull(),
    morphology: text('morphology').$type<Morphology>().notNull(),
    stability: text('stability').$type<Stability>().notNull(),
    /** Its name, in two parts. They are null only while an older catalog or archive is being upgraded. */
    shape: text('shape'),
    variant: integer('variant'),
    /** False if an earlier release stored it, until its `summary` has any pattern. */
    isPatternRead: boolean('is_pattern_read').notNull().default(false),
    summary: jsonb('summary').$type<Summary>().notNull(),
    certificate: jsonb('certificate').$type<Certificate>().notNull(),
    foundBy: text('found_by').notNull(),
    /** Oldest first. Null until it has improved. */
    earlier: jsonb('earlier').$type<EarlierRevision[]>(),
    createdAt: timestamp('created_at', TIME).notNull().defaultNow(),
  },
  (table) => [
    index('states_by_problem').on(table.problemId, table.energy),
    index('states_by_energy').on(table.energy, table.id),
    uniqueIndex('states_by_name').on(table.problemId, table.shape, table.variant),
  ],
);

export const stateFields = pgTable('state_fields', {
  stateId: text('state_id')
    .primaryKey()
    .references(() => states.id, { onDelete: 'cascade' }),
  field: packet('field').notNull(),
});

/** Drawn from the fields when first asked for, so archives leave them out. */
export const statePictures = pgTable(
  'state_pictures',
  {
    stateId: text('state_id')
      .notNull()
      .references(() => states.id, { onDelete: 'cascade' }),
    size: integer('size').notNull(),
    version: text('version').notNull(),
    png: customType<{ data: Uint8Array }>({ dataType: () => 'bytea' })('png').notNull(),
  },
  (table) => [primaryKey({ columns: [table.stateId, table.size] })],
);

/** The crossings in one interval of a sweep. They are solved for when first asked for, so archives leave them out. */
export const boundaries = pgTable(
  'boundaries',
  {
    campaignId: text('campaign_id')
      .notNull()
      .references(() => campaigns.id, { onDelete: 'cascade' }),
    /** Of the solver's version and the states that contend. */
    digest: text('digest').notNull(),
    /** Null if the solver could not account for the interval. */
    crossings: jsonb('crossings').$type<Crossing[]>(),
  },
  (table) => [primaryKey({ columns: [table.campaignId, table.digest] })],
);

export const runs = pgTable(
  'runs',
  {
    campaignId: text('campaign_id')
      .notNull()
      .references(() => campaigns.id, { onDelete: 'cascade' }),
    index: integer('index').notNull(),
    /** No foreign key, since deleting a problem would then read every run. */
    problemId: text('problem_id').notNull(),
    origin: text('origin').$type<Origin>().notNull().default('random'),
    sourceStateId: text('source_state_id'),
    /** True if it starts from that state with its phases exchanged. */
    sourceNegated: boolean('source_negated'),
    /** For a typed energy, the symmetry that is applied to that state first. */
    sourceTwin: jsonb('source_twin').$type<Alignment>(),
    search: jsonb('search').$type<Search>(),
    /** The `name` of its row of `imports`, if it has one. */
    ownStart: text('own_start'),
    guess: jsonb('guess').$type<Guess>(),
    status: text('status').$type<RunStatus>().notNull().default('pending'),
    /** Only earlier releases wrote `certify`, for a landing that was being certified. */
    stage: text('stage').$type<Stage | 'certify'>().notNull().default('start'),
    step: integer('step').notNull().default(0),
    reason: text('reason'),
    features: text('features'),
    engine: text('engine'),
    network: jsonb('network').$type<NetworkReport>(),
    input: jsonb('input').$type<InputReport>(),
    warnings: jsonb('warnings').$type<string[]>(),
    stateId: text('state_id').references(() => states.id),
    /** The revision of that state which `alignment` is from. Null for the first. */
    stateRevision: integer('state_revision'),
    energy: doublePrecision('energy'),
    residual: doublePrecision('residual'),
    orientation: text('orientation'),
    alignment: jsonb('alignment').$type<Alignment>(),
    distance: doublePrecision('distance'),
    saddles: text('saddles').array().notNull().default(sql`'{}'`),
    refineSteps: integer('refine_steps').notNull().default(0),
    seconds: doublePrecision('seconds').notNull().default(0),
    finishedAt: timestamp('finished_at', TIME),
  },
  (table) => [
    primaryKey({ columns: [table.campaignId, table.index] }),
    index('runs_pending').on(table.campaignId, table.index).where(sql`status = 'pending'`),
    index('runs_unsuccessful').on(table.campaignId, table.index).where(sql`status in ('failed', 'unconverged')`),
    index('runs_searched').on(table.problemId).where(sql`origin = 'searched'`),
    index('runs_guided').on(table.stateId).where(sql`origin <> 'random' and state_id is not null`),
    index('runs_by_state').on(table.stateId, table.campaignId, table.index).where(sql`state_id is not null`),
  ],
);

/** Runs that a campaign is owed, from index `first` on. Only the first `written` of them have rows in `runs` yet. */
export const waves = pgTable(
  'waves',
  {
    campaignId: text('campaign_id')
      .notNull()
      .references(() => campaigns.id, { onDelete: 'cascade' }),
    first: integer('first').notNull(),
    size: integer('size').notNull(),
    written: integer('written').notNull(),
    planned: jsonb('planned').$type<PlannedRuns[]>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.campaignId, table.first] })],
);

/** The packet of a large field. The column that would have held it has only its id. */
export const fieldPieces = pgTable(
  'field_pieces',
  { fieldId: text('field_id').notNull(), place: integer('place').notNull(), bytes: packet('bytes').notNull() },
  (table) => [primaryKey({ columns: [table.fieldId, table.place] })],
);

const runColumns = { campaignId: text('campaign_id').notNull(), runIndex: integer('run_index').notNull() };

/** A run's trained network and thinned history. */
export const traces = pgTable('traces', { ...runColumns, trace: packet('trace').notNull() }, (table) => [
  primaryKey({ columns: [table.campaignId, table.runIndex] }),
  foreignKey({ columns: [table.campaignId, table.runIndex], foreignColumns: [runs.campaignId, runs.index] }).onDelete(
    'cascade',
  ),
]);

/** The field of a run that has come to rest but not on a known minimizer. It goes when the run ends. */
export const landings = pgTable(
  'landings',
  {
    ...runColumns,
    summary: jsonb('summary').$type<Summary>().notNull(),
    certificate: jsonb('certificate').$type<Certificate>(),
    field: packet('field').notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.campaignId, table.runIndex] }),
    foreignKey({ columns: [table.campaignId, table.runIndex], foreignColumns: [runs.campaignId, runs.index] }).onDelete(
      'cascade',
    ),
  ],
);

/** The points of a followed curve, in the order in which each run made them. */
export const curvePoints = pgTable(
  'curve_points',
  {
    ...runColumns,
    place: integer('place').notNull(),
    figures: jsonb('figures').$type<PointFigures>().notNull(),
    field: packet('field').notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.campaignId, table.runIndex, table.place] }),
    foreignKey({ columns: [table.campaignId, table.runIndex], foreignColumns: [runs.campaignId, runs.index] }).onDelete(
      'cascade',
    ),
  ],
);

/** The fields that imported runs start from. */
export const imports = pgTable(
  'imports',
  {
    campaignId: text('campaign_id')
      .notNull()
      .references(() => campaigns.id, { onDelete: 'cascade' }),
    /** Of a start of the user's own. Empty for the one field of an import. */
    name: text('name').notNull().default(''),
    field: packet('field').notNull(),
  },
  (table) => [primaryKey({ columns: [table.campaignId, table.name] })],
);

export const campaignStates = pgTable(
  'campaign_states',
  {
    campaignId: text('campaign_id')
      .notNull()
      .references(() => campaigns.id, { onDelete: 'cascade' }),
    stateId: text('state_id')
      .notNull()
      .references(() => states.id),
    hits: integer('hits').notNull(),
    guidedHits: integer('guided_hits').notNull().default(0),
    visits: integer('visits').notNull(),
    firstRun: integer('first_run').notNull(),
    /** True if the campaign took it over from another, to search from. */
    given: boolean('given'),
  },
  (table) => [
    primaryKey({ columns: [table.campaignId, table.stateId] }),
    index('campaign_states_by_state').on(table.stateId),
  ],
);

/** One row. Each coordinator raises the epoch as it starts, and writes only while the epoch is its own. */
export const leadership = pgTable('leadership', {
  id: integer('id').primaryKey(),
  epoch: integer('epoch').notNull(),
});
