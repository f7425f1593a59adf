SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE TYPE public.procrastinate_job_event_type AS ENUM (
    'deferred',
    'started',
    'deferred_for_retry',
    'failed',
    'succeeded',
    'cancelled',
    'abort_requested',
    'aborted',
    'scheduled',
    'retried'
);
CREATE TYPE public.procrastinate_job_status AS ENUM (
    'todo',
    'doing',
    'succeeded',
    'failed',
    'cancelled',
    'aborting',
    'aborted'
);
CREATE TYPE public.procrastinate_job_to_defer_v1 AS (
	queue_name character varying,
	task_name character varying,
	priority integer,
	lock text,
	queueing_lock text,
	args jsonb,
	scheduled_at timestamp with time zone
);
CREATE FUNCTION public.procrastinate_cancel_job_v1(job_id bigint, abort boolean, delete_job boolean) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
    _job_id bigint;
BEGIN
    IF delete_job THEN
        DELETE FROM procrastinate_jobs
        WHERE id = job_id AND status = 'todo'
        RETURNING id INTO _job_id;
    END IF;
    IF _job_id IS NULL THEN
        IF abort THEN
            UPDATE procrastinate_jobs
            SET abort_requested = true,
                status = CASE status
                    WHEN 'todo' THEN 'cancelled'::procrastinate_job_status ELSE status
                END
            WHERE id = job_id AND status IN ('todo', 'doing')
            RETURNING id INTO _job_id;
        ELSE
            UPDATE procrastinate_jobs
            SET status = 'cancelled'::procrastinate_job_status
            WHERE id = job_id AND status = 'todo'
            RETURNING id INTO _job_id;
        END IF;
    END IF;
    RETURN _job_id;
END;
$$;
CREATE FUNCTION public.procrastinate_defer_jobs_v1(jobs public.procrastinate_job_to_defer_v1[]) RETURNS bigint[]
    LANGUAGE plpgsql
    AS $$
DECLARE
    job_ids bigint[];
BEGIN
    WITH inserted_jobs AS (
        INSERT INTO procrastinate_jobs (queue_name, task_name, priority, lock, queueing_lock, args, scheduled_at)
        SELECT (job).queue_name,
               (job).task_name,
               (job).priority,
               (job).lock,
               (job).queueing_lock,
               (job).args,
               (job).scheduled_at
        FROM unnest(jobs) AS job
        RETURNING id
    )
    SELECT array_agg(id) FROM inserted_jobs INTO job_ids;
    RETURN job_ids;
END;
$$;
CREATE FUNCTION public.procrastinate_defer_periodic_job_v2(_queue_name character varying, _lock character varying, _queueing_lock character varying, _task_name character varying, _priority integer, _periodic_id character varying, _defer_timestamp bigint, _args jsonb) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
	_job_id bigint;
	_defer_id bigint;
BEGIN
    INSERT
        INTO procrastinate_periodic_defers (task_name, periodic_id, defer_timestamp)
        VALUES (_task_name, _periodic_id, _defer_timestamp)
        ON CONFLICT DO NOTHING
        RETURNING id into _defer_id;
    IF _defer_id IS NULL THEN
        RETURN NULL;
    END IF;
    UPDATE procrastinate_periodic_defers
        SET job_id = (
            SELECT COALESCE((
                SELECT unnest(procrastinate_defer_jobs_v1(
                    ARRAY[
                        ROW(
                            _queue_name,
                            _task_name,
                            _priority,
                            _lock,
                            _queueing_lock,
                            _args,
                            NULL::timestamptz
                        )
                    ]::procrastinate_job_to_defer_v1[]
                ))
            ), NULL)
        )
        WHERE id = _defer_id
        RETURNING job_id INTO _job_id;
    DELETE
        FROM procrastinate_periodic_defers
        USING (
            SELECT id
            FROM procrastinate_periodic_defers
            WHERE procrastinate_periodic_defers.task_name = _task_name
            AND procrastinate_periodic_defers.periodic_id = _periodic_id
            AND procrastinate_periodic_defers.defer_timestamp < _defer_timestamp
            ORDER BY id
            FOR UPDATE
        ) to_delete
        WHERE procrastinate_periodic_defers.id = to_delete.id;
    RETURN _job_id;
END;
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.procrastinate_jobs (
    id bigint NOT NULL,
    queue_name character varying(128) NOT NULL,
    task_name character varying(128) NOT NULL,
    priority integer DEFAULT 0 NOT NULL,
    lock text,
    queueing_lock text,
    args jsonb DEFAULT '{}'::jsonb NOT NULL,
    status public.procrastinate_job_status DEFAULT 'todo'::public.procrastinate_job_status NOT NULL,
    scheduled_at timestamp with time zone,
    attempts integer DEFAULT 0 NOT NULL,
    abort_requested boolean DEFAULT false NOT NULL,
    worker_id bigint,
    CONSTRAINT check_not_todo_abort_requested CHECK ((NOT ((status = 'todo'::public.procrastinate_job_status) AND (abort_requested = true))))
);
COMMENT ON TABLE public.procrastinate_jobs IS '03.04.00_50_post_add_retry_failed_job_procedure.sql';
CREATE FUNCTION public.procrastinate_fetch_job_v2(target_queue_names character varying[], p_worker_id bigint) RETURNS public.procrastinate_jobs
    LANGUAGE plpgsql
    AS $$
DECLARE
	found_jobs procrastinate_jobs;
BEGIN
    WITH candidate AS (
        SELECT jobs.*
            FROM procrastinate_jobs AS jobs
            WHERE
                -- reject the job if its lock has earlier or higher priority jobs
                NOT EXISTS (
                    SELECT 1
                        FROM procrastinate_jobs AS other_jobs
                        WHERE
                            jobs.lock IS NOT NULL
                            AND other_jobs.lock = jobs.lock
                            AND (
                                -- job with same lock is already running
                                other_jobs.status = 'doing'
                                OR
                                -- job with same lock is waiting and has higher priority (or same priority but was queued first)
                                (
                                    other_jobs.status = 'todo'
                                    AND (
                                        other_jobs.priority > jobs.priority
                                        OR (
                                        other_jobs.priority = jobs.priority
                                        AND other_jobs.id < jobs.id
                                        )
                                    )
                                )
                            )
                )
                AND jobs.status = 'todo'
                AND (target_queue_names IS NULL OR jobs.queue_name = ANY( target_queue_names ))
                AND (jobs.scheduled_at IS NULL OR jobs.scheduled_at <= now())
            ORDER BY jobs.priority DESC, jobs.id ASC LIMIT 1
            FOR UPDATE OF jobs SKIP LOCKED
    )
    UPDATE procrastinate_jobs
        SET status = 'doing', worker_id = p_worker_id
        FROM candidate
        WHERE procrastinate_jobs.id = candidate.id
        RETURNING procrastinate_jobs.* INTO found_jobs;
 RETURN found_jobs;
END;
$$;
CREATE FUNCTION public.procrastinate_finish_job_v1(job_id bigint, end_status public.procrastinate_job_status, delete_job boolean) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    _job_id bigint;
BEGIN
    IF end_status NOT IN ('succeeded', 'failed', 'aborted') THEN
        RAISE 'End status should be either "succeeded", "failed" or "aborted" (job id: %)', job_id;
    END IF;
    IF delete_job THEN
        DELETE FROM procrastinate_jobs
        WHERE id = job_id AND status IN ('todo', 'doing')
        RETURNING id INTO _job_id;
    ELSE
        UPDATE procrastinate_jobs
        SET status = end_status,
            abort_requested = false,
            attempts = CASE status
                WHEN 'doing' THEN attempts + 1 ELSE attempts
            END
        WHERE id = job_id AND status IN ('todo', 'doing')
        RETURNING id INTO _job_id;
    END IF;
    IF _job_id IS NULL THEN
        RAISE 'Job was not found or not in "doing" or "todo" status (job id: %)', job_id;
    END IF;
END;
$$;
CREATE FUNCTION public.procrastinate_notify_queue_abort_job_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    payload TEXT;
BEGIN
    SELECT json_build_object('type', 'abort_job_requested', 'job_id', NEW.id)::text INTO payload;
	PERFORM pg_notify('procrastinate_queue_v1#' || NEW.queue_name, payload);
	PERFORM pg_notify('procrastinate_any_queue_v1', payload);
	RETURN NEW;
END;
$$;
CREATE FUNCTION public.procrastinate_notify_queue_job_inserted_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    payload TEXT;
BEGIN
    SELECT json_build_object('type', 'job_inserted', 'job_id', NEW.id)::text INTO payload;
	PERFORM pg_notify('procrastinate_queue_v1#' || NEW.queue_name, payload);
	PERFORM pg_notify('procrastinate_any_queue_v1', payload);
	RETURN NEW;
END;
$$;
CREATE FUNCTION public.procrastinate_prune_stalled_workers_v1(seconds_since_heartbeat double precision) RETURNS TABLE(worker_id bigint)
    LANGUAGE plpgsql
    AS $$
BEGIN
    RETURN QUERY
    DELETE FROM procrastinate_workers
    WHERE last_heartbeat < NOW() - (seconds_since_heartbeat || 'SECOND')::INTERVAL
    RETURNING procrastinate_workers.id;
END;
$$;
CREATE FUNCTION public.procrastinate_register_worker_v1() RETURNS TABLE(worker_id bigint)
    LANGUAGE plpgsql
    AS $$
BEGIN
    RETURN QUERY
    INSERT INTO procrastinate_workers DEFAULT VALUES
    RETURNING procrastinate_workers.id;
END;
$$;
CREATE FUNCTION public.procrastinate_retry_job_v1(job_id bigint, retry_at timestamp with time zone, new_priority integer, new_queue_name character varying, new_lock character varying) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    _job_id bigint;
    _abort_requested boolean;
BEGIN
    SELECT abort_requested FROM procrastinate_jobs
    WHERE id = job_id AND status = 'doing'
    FOR UPDATE
    INTO _abort_requested;
    IF _abort_requested THEN
        UPDATE procrastinate_jobs
        SET status = 'failed'::procrastinate_job_status
        WHERE id = job_id AND status = 'doing'
        RETURNING id INTO _job_id;
    ELSE
        UPDATE procrastinate_jobs
        SET status = 'todo'::procrastinate_job_status,
            attempts = attempts + 1,
            scheduled_at = retry_at,
            priority = COALESCE(new_priority, priority),
            queue_name = COALESCE(new_queue_name, queue_name),
            lock = COALESCE(new_lock, lock)
        WHERE id = job_id AND status = 'doing'
        RETURNING id INTO _job_id;
    END IF;
    IF _job_id IS NULL THEN
        RAISE 'Job was not found or not in "doing" status (job id: %)', job_id;
    END IF;
END;
$$;
CREATE FUNCTION public.procrastinate_retry_job_v2(job_id bigint, retry_at timestamp with time zone, new_priority integer, new_queue_name character varying, new_lock character varying) RETURNS void
    LANGUAGE plpgsql
    AS $$
DECLARE
    _job_id bigint;
    _abort_requested boolean;
    _current_status procrastinate_job_status;
BEGIN
    SELECT status, abort_requested FROM procrastinate_jobs
    WHERE id = job_id AND status IN ('doing', 'failed')
    FOR UPDATE
    INTO _current_status, _abort_requested;
    IF _current_status = 'doing' AND _abort_requested THEN
        UPDATE procrastinate_jobs
        SET status = 'failed'::procrastinate_job_status
        WHERE id = job_id AND status = 'doing'
        RETURNING id INTO _job_id;
    ELSE
        UPDATE procrastinate_jobs
        SET status = 'todo'::procrastinate_job_status,
            attempts = attempts + 1,
            scheduled_at = retry_at,
            priority = COALESCE(new_priority, priority),
            queue_name = COALESCE(new_queue_name, queue_name),
            lock = COALESCE(new_lock, lock)
        WHERE id = job_id AND status IN ('doing', 'failed')
        RETURNING id INTO _job_id;
    END IF;
    IF _job_id IS NULL THEN
        RAISE 'Job was not found or has an invalid status to retry (job id: %)', job_id;
    END IF;
END;
$$;
CREATE FUNCTION public.procrastinate_trigger_abort_requested_events_procedure_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO procrastinate_events(job_id, type)
        VALUES (NEW.id, 'abort_requested'::procrastinate_job_event_type);
    RETURN NEW;
END;
$$;
CREATE FUNCTION public.procrastinate_trigger_function_scheduled_events_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO procrastinate_events(job_id, type, at)
        VALUES (NEW.id, 'scheduled'::procrastinate_job_event_type, NEW.scheduled_at);
	RETURN NEW;
END;
$$;
CREATE FUNCTION public.procrastinate_trigger_function_status_events_insert_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO procrastinate_events(job_id, type)
        VALUES (NEW.id, 'deferred'::procrastinate_job_event_type);
	RETURN NEW;
END;
$$;
CREATE FUNCTION public.procrastinate_trigger_function_status_events_update_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    WITH t AS (
        SELECT CASE
            WHEN OLD.status = 'todo'::procrastinate_job_status
                AND NEW.status = 'doing'::procrastinate_job_status
                THEN 'started'::procrastinate_job_event_type
            WHEN OLD.status = 'doing'::procrastinate_job_status
                AND NEW.status = 'todo'::procrastinate_job_status
                THEN 'deferred_for_retry'::procrastinate_job_event_type
            WHEN OLD.status = 'doing'::procrastinate_job_status
                AND NEW.status = 'failed'::procrastinate_job_status
                THEN 'failed'::procrastinate_job_event_type
            WHEN OLD.status = 'doing'::procrastinate_job_status
                AND NEW.status = 'succeeded'::procrastinate_job_status
                THEN 'succeeded'::procrastinate_job_event_type
            WHEN OLD.status = 'todo'::procrastinate_job_status
                AND (
                    NEW.status = 'cancelled'::procrastinate_job_status
                    OR NEW.status = 'failed'::procrastinate_job_status
                    OR NEW.status = 'succeeded'::procrastinate_job_status
                )
                THEN 'cancelled'::procrastinate_job_event_type
            WHEN OLD.status = 'doing'::procrastinate_job_status
                AND NEW.status = 'aborted'::procrastinate_job_status
                THEN 'aborted'::procrastinate_job_event_type
            WHEN OLD.status = 'failed'::procrastinate_job_status
                AND NEW.status = 'todo'::procrastinate_job_status
                THEN 'retried'::procrastinate_job_event_type
            ELSE NULL
        END as event_type
    )
    INSERT INTO procrastinate_events(job_id, type)
        SELECT NEW.id, t.event_type
        FROM t
        WHERE t.event_type IS NOT NULL;
	RETURN NEW;
END;
$$;
CREATE FUNCTION public.procrastinate_unlink_periodic_defers_v1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    UPDATE procrastinate_periodic_defers
    SET job_id = NULL
    WHERE job_id = OLD.id;
    RETURN OLD;
END;
$$;
CREATE FUNCTION public.procrastinate_unregister_worker_v1(worker_id bigint) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM procrastinate_workers
    WHERE id = worker_id;
END;
$$;
CREATE FUNCTION public.procrastinate_update_heartbeat_v1(worker_id bigint) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
    UPDATE procrastinate_workers
    SET last_heartbeat = NOW()
    WHERE id = worker_id;
END;
$$;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.alerts (
    key bigint NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    series_key bigint NOT NULL,
    reason text NOT NULL,
    first_position double precision NOT NULL,
    last_position double precision NOT NULL,
    periods integer NOT NULL,
    open boolean NOT NULL,
    observed double precision NOT NULL,
    completed double precision,
    expected double precision,
    opened_at timestamp with time zone NOT NULL,
    closed_at timestamp with time zone,
    acknowledged_at timestamp with time zone,
    note text,
    key_id text,
    key_name text
);
CREATE SEQUENCE public.alerts_key_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.alerts_key_seq OWNED BY public.alerts.key;
CREATE TABLE public.api_keys (
    id text NOT NULL COLLATE pg_catalog."C",
    digest text NOT NULL COLLATE pg_catalog."C",
    scope text NOT NULL,
    name text,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone,
    expires_at timestamp with time zone,
    prefix text
);
CREATE TABLE public.deletions (
    key bigint NOT NULL,
    series_id text NOT NULL COLLATE pg_catalog."C",
    name text,
    revision integer NOT NULL,
    points integer NOT NULL,
    deleted_at timestamp with time zone NOT NULL,
    key_id text,
    key_name text
);
CREATE SEQUENCE public.deletions_key_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.deletions_key_seq OWNED BY public.deletions.key;
CREATE TABLE public.latest (
    series_key bigint NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    run_key bigint NOT NULL,
    standing integer NOT NULL,
    revision integer NOT NULL,
    data_through double precision NOT NULL,
    preferred boolean NOT NULL
);
CREATE TABLE public.observations (
    series_key bigint NOT NULL,
    path text NOT NULL COLLATE pg_catalog."C",
    "position" double precision NOT NULL,
    revision integer NOT NULL,
    value double precision
);
CREATE TABLE public.plan_reads (
    read_id text NOT NULL COLLATE pg_catalog."C",
    series_key bigint NOT NULL
);
CREATE TABLE public.procrastinate_events (
    id bigint NOT NULL,
    job_id bigint NOT NULL,
    type public.procrastinate_job_event_type,
    at timestamp with time zone DEFAULT now()
);
CREATE SEQUENCE public.procrastinate_events_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.procrastinate_events_id_seq OWNED BY public.procrastinate_events.id;
CREATE SEQUENCE public.procrastinate_jobs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.procrastinate_jobs_id_seq OWNED BY public.procrastinate_jobs.id;
CREATE TABLE public.procrastinate_periodic_defers (
    id bigint NOT NULL,
    task_name character varying(128) NOT NULL,
    defer_timestamp bigint,
    job_id bigint,
    periodic_id character varying(128) DEFAULT ''::character varying NOT NULL
);
CREATE SEQUENCE public.procrastinate_periodic_defers_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.procrastinate_periodic_defers_id_seq OWNED BY public.procrastinate_periodic_defers.id;
CREATE TABLE public.procrastinate_workers (
    id bigint NOT NULL,
    last_heartbeat timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE public.procrastinate_workers ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.procrastinate_workers_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.results (
    run_key bigint NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    body bytea NOT NULL
);
CREATE TABLE public.revisions (
    series_key bigint NOT NULL,
    revision integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    added integer NOT NULL,
    changed integer NOT NULL,
    withdrawn integer NOT NULL,
    kind text NOT NULL,
    frequency text,
    last_position double precision,
    allow_future boolean DEFAULT false NOT NULL,
    import_id text COLLATE pg_catalog."C",
    received_at timestamp with time zone,
    known_on integer,
    restored_from integer,
    key_id text,
    key_name text,
    dated_by text,
    measure text,
    ceiling double precision
);
CREATE TABLE public.runs (
    key bigint NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    series_key bigint NOT NULL,
    kind text NOT NULL,
    request json NOT NULL,
    planned boolean NOT NULL,
    idempotency_key text,
    revision integer NOT NULL,
    series_kind text NOT NULL,
    frequency text,
    related json NOT NULL,
    status text NOT NULL,
    attempts integer NOT NULL,
    progress double precision NOT NULL,
    created_at timestamp with time zone NOT NULL,
    due_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    engine_version text,
    data_through double precision,
    tables json,
    warnings bytea,
    error json,
    signal text,
    expected double precision,
    excess double precision,
    worker_id text COLLATE pg_catalog."C",
    keep boolean DEFAULT false NOT NULL,
    key_id text,
    key_name text,
    dated_by text,
    measure text,
    ceiling double precision,
    observed double precision,
    surplus double precision
);
CREATE SEQUENCE public.runs_key_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.runs_key_seq OWNED BY public.runs.key;
CREATE TABLE public.series (
    key bigint NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL,
    name text,
    unit text,
    tags json NOT NULL,
    plan json,
    declared_frequency text,
    source_key json,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    revision integer NOT NULL,
    frequency text,
    dated boolean,
    points integer NOT NULL,
    paths integer NOT NULL,
    first_position double precision,
    last_position double precision,
    last_value double precision,
    allow_future boolean DEFAULT false NOT NULL,
    import_id text COLLATE pg_catalog."C",
    threshold double precision,
    code text,
    declared_dated_by text,
    declared_measure text,
    declared_ceiling double precision,
    dated_by text,
    measure text,
    ceiling double precision,
    alerting json
);
CREATE SEQUENCE public.series_key_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.series_key_seq OWNED BY public.series.key;
CREATE TABLE public.series_tags (
    series_key bigint NOT NULL,
    tag text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.workers (
    id text NOT NULL COLLATE pg_catalog."C",
    state text NOT NULL,
    alive_until timestamp with time zone NOT NULL
);
ALTER TABLE ONLY public.alerts ALTER COLUMN key SET DEFAULT nextval('public.alerts_key_seq'::regclass);
ALTER TABLE ONLY public.deletions ALTER COLUMN key SET DEFAULT nextval('public.deletions_key_seq'::regclass);
ALTER TABLE ONLY public.procrastinate_events ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_events_id_seq'::regclass);
ALTER TABLE ONLY public.procrastinate_jobs ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_jobs_id_seq'::regclass);
ALTER TABLE ONLY public.procrastinate_periodic_defers ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_periodic_defers_id_seq'::regclass);
ALTER TABLE ONLY public.runs ALTER COLUMN key SET DEFAULT nextval('public.runs_key_seq'::regclass);
ALTER TABLE ONLY public.series ALTER COLUMN key SET DEFAULT nextval('public.series_key_seq'::regclass);
COPY public.alembic_version (version_num) FROM stdin;
0004
\.
COPY public.alerts (key, id, series_key, reason, first_position, last_position, periods, open, observed, completed, expected, opened_at, closed_at, acknowledged_at, note, key_id, key_name) FROM stdin;
1	4e28ad81b611bcd4239b	5	above_expected	739974	739974	1	t	1	1	\N	2026-12-25 05:19:39.259705+00	\N	2026-12-25 05:19:39.322969+00	Sample sent	\N	\N
\.
COPY public.api_keys (id, digest, scope, name, created_at, revoked_at, expires_at, prefix) FROM stdin;
65f7627d	1248f284d5787e733be23c76e0e9738204e5310614f99952ab56ed9de97e67f4	write	\N	2026-12-25 05:19:48.009803+00	\N	\N	\N
\.
COPY public.deletions (key, series_id, name, revision, points, deleted_at, key_id, key_name) FROM stdin;
\.
COPY public.latest (series_key, name, run_key, standing, revision, data_through, preferred) FROM stdin;
1	alarms	1	2	3	677066	f
1	cleaning	1	2	3	677066	f
1	forecast	1	2	3	677066	t
1	hindcasts	1	2	3	677066	f
1	nowcast	1	2	3	677066	f
1	outlook	1	2	3	677066	t
1	scores	1	2	3	677066	f
1	wave_forecast	1	2	3	677066	f
1	waves	1	2	3	677066	f
2	diagnostics	2	2	1	675033	f
2	fitted	2	2	1	675033	f
2	forecast	2	2	1	675033	f
2	growth	2	2	1	675033	f
2	inflections	2	2	1	675033	f
2	outlook	2	2	1	675033	f
2	parameters	2	2	1	675033	f
2	waves	2	2	1	675033	f
2	weights	2	2	1	675033	f
4	alarms	3	2	2	738914	f
4	cleaning	3	2	2	738914	f
4	forecast	3	2	2	738914	t
4	hindcasts	3	2	2	738914	f
4	nowcast	3	2	2	738914	f
4	outlook	3	2	2	738914	t
4	scores	3	2	2	738914	f
5	alarms	4	2	1	739974	f
5	cleaning	4	2	1	739974	f
5	forecast	4	2	1	739974	t
5	hindcasts	4	2	1	739974	f
5	nowcast	4	2	1	739974	f
5	outlook	4	2	1	739974	t
5	scores	4	2	1	739974	f
5	wave_forecast	4	2	1	739974	f
5	waves	4	2	1	739974	f
\.
COPY public.observations (series_key, path, "position", revision, value) FROM stdin;
1		677025	1	1
1		677026	1	0
1		677027	1	2
1		677028	1	0
1		677029	1	0
1		677030	1	2
1		677031	1	0
1		677032	1	0
1		677033	1	1
1		677034	1	0
1		677035	1	1
1		677036	1	2
1		677037	1	3
1		677038	1	70
1		677039	1	127
1		677040	1	76
1		677041	1	71
1		677042	1	45
1		677043	1	37
1		677044	1	32
1		677045	1	30
1		677046	1	24
1		677047	1	18
1		677048	1	15
1		677049	1	6
1		677050	1	13
1		677051	1	6
1		677052	1	8
1		677053	1	6
1		677054	1	5
1		677055	1	2
1		677056	1	3
1		677057	1	0
1		677058	1	0
1		677059	1	2
1		677060	1	3
1		677061	1	0
1		677062	1	0
1		677063	1	2
1		677064	1	0
1		677065	1	2
1		677066	1	1
1		677067	1	0
1		677066	2	2
1		677067	3	\N
2		674969	1	13
2		674970	1	19
2		674971	1	28
2		674972	1	24
2		674973	1	23
2		674974	1	39
2		674975	1	25
2		674976	1	35
2		674977	1	26
2		674978	1	23
2		674979	1	22
2		674980	1	26
2		674981	1	21
2		674982	1	17
2		674983	1	17
2		674984	1	23
2		674985	1	14
2		674986	1	9
2		674987	1	16
2		674988	1	12
2		674989	1	19
2		674990	1	16
2		674991	1	36
2		674992	1	17
2		674993	1	17
2		674994	1	24
2		674995	1	19
2		674996	1	16
2		674997	1	20
2		674998	1	22
2		674999	1	20
2		675000	1	20
2		675001	1	14
2		675002	1	16
2		675003	1	17
2		675004	1	12
2		675005	1	16
2		675006	1	20
2		675007	1	13
2		675008	1	16
2		675009	1	25
2		675010	1	11
2		675011	1	5
2		675012	1	20
2		675013	1	5
2		675014	1	13
2		675015	1	8
2		675016	1	13
2		675017	1	17
2		675018	1	8
2		675019	1	16
2		675020	1	8
2		675021	1	15
2		675022	1	11
2		675023	1	11
2		675024	1	12
2		675025	1	12
2		675026	1	9
2		675027	1	8
2		675028	1	10
2		675029	1	4
2		675030	1	8
2		675031	1	6
2		675032	1	7
2		675033	1	7
3		677038	1	3
3		677038	2	5
3		677038	3	3
4		738886	1	71.5
4		738893	1	78.5
4		738900	1	85.5
4		738907	1	92.5
4		738914	1	99.5
5		739953	1	0
5		739960	1	0
5		739967	1	0
5		739974	1	1
\.
COPY public.plan_reads (read_id, series_key) FROM stdin;
\.
COPY public.procrastinate_events (id, job_id, type, at) FROM stdin;
5	5	deferred	2026-12-25 05:19:45.098608+00
\.
COPY public.procrastinate_jobs (id, queue_name, task_name, priority, lock, queueing_lock, args, status, scheduled_at, attempts, abort_requested, worker_id) FROM stdin;
5	ogive.submitted	ogive.run	2	\N	\N	{"key": 5}	todo	\N	0	f	\N
\.
COPY public.procrastinate_periodic_defers (id, task_name, defer_timestamp, job_id, periodic_id) FROM stdin;
\.
COPY public.procrastinate_workers (id, last_heartbeat) FROM stdin;
\.
COPY public.results (run_key, name, body) FROM stdin;
1	cleaning	\\x0189fb12f4a3fe900b00
1	scores	\\x01bcdfb608bd98cb0dc0200c4317aa1049c86f988ed2dd6b4a450f702e574b24c22f48f16f0189a351f9b68e460c2f4413d6346f456660c29e1858b63eb652652cc5a3f9307f2486e7643eb431fe2c0a22b82a24c67db9862cd4fda62221076a87ee23170254d9ff8bfe7ec04937090c87fa840e674964409d537b0134333faf1b
1	hindcasts	\\x0116c538d295585b0e83300cbbd090f2685872b8dd7db35b24a856093eb0e2a4340f21d4fabe40f2c4bc27a6dc312e328666b44d6a131ce3fe935c118d15315b8923e3586df883581ee07140b301a76fe079f215a92bb94a304d514ac901a4ddd79ff305db1c15bf7fb027c2d9ed1dd503546721441bdcc505ec34b0ce018674312b258151145e506b1c95385cca19a97384fbaca720c678b20719b5bf50afcc628b73c3e25691c5c22b8c39851d9954d08bfe3f5f
1	alarms	\\x013ffb8f848d58410ac03008fbd00ad5596a1fb5cbeefbfb1471d88dcd5da481a0f51048b42dba4a84a4a08a0559cadaa4104efb01372a950baab333304a850838008834c408c6eda2a0c3bafe8240870f3d73d9eb912713aa5f983e12825b08f70a19cf32e00fa2a86bdfdefddf325b9534c978dbcb7167d4e304
1	waves	\\x01ad693e384374de91bbee8616a626ba0616ba8696c85d7888a8a5ae8109a22b0f1734022b8576e9cd0ccdb1f5eaf1f5e7a13a603d7a132350510200
1	wave_forecast	\\x01a6908b2195975d0ac0200c834f2418ad6d77ff8bcdba399cf387bde4c1a42248c4ef3f3383739f38c6ac2ea027685be6e01bb3c169b62ab2e867b4f4d48618524ced495b10cc1121b2006882def7f515996178fd2bcc38fc3a44a32b2c872672fe705e3778fe0e2e307db4e390c69f2036d85e8348f9593801
1	forecast	\\x01763445baed575d6e83300cb6e3fc01133b09121901dac775525f7686ddff1a8b0362500ab4eaa631694970f8e2d80ab6e38447d2c76efcd2cedce2abb0e9bd6752336998b44c0e4c8e13b7b943ed8bf258547cc58dc09545e9c6e0650caa31f063508f41b39cac1c7fe22a594a66c16ead633bded8dd91f596e87636fc23dbf73f4c7e374ce687e6ee42c4cd43e44a10dce0b675c76c987bdb948b57a67ddbb25ada503f6acbad03d735abbf0b7ce07ea4d095be4f09beb1606c5f08274cbc1c9a200ce59ac864c2c08fca70c2ef35f66338d43819112e2b0c4faf293401023b09844186811051a500ea660b8acb2190dd42a48cc2126450105e940a4ca41368c6485a8324501a8d9048521bab88de8c110929757a55365152193ceb545b9b65f9536e93ecfc9e3fe79fd24c4355555555a5aaaa58a63a4e1c51100c4a139006c0c94cef4539e646147024035484427c00c161affa4181a204a732404e7559fc43e7b2bae558501a10018f58c39384420d
1	nowcast	\\x0114d4d694ed585b6ec3300cbbd00a58f2fb30bdff3516320fb0796d2b3a1401fa11c572a298964526ce8be5c3bc0e6cab0506bc4b7930117dd161f0fbca1308d9607015f75a9c1a6d3ae3020386234cc79e3f9f1debf0d6d1b7aac9e71b07a8cb981db7330e009dd17186e51c18119c8823c2fb8c3cda321144444444ceb02cd34444444442446212fca146ade5740bfd16f091bc38519da44e56a7a853d569ea74712ca863ea28025304a6084c1198223045608ac014812b025704ae085c11b8227045e08ac015812b02efabff226f65c6d1cbfabf8f273e06ce5f053b92e3819c6acc672eac7d269864481589c88196f9cd20c457ce487d2e485be6aae4c6fece3b3b7a0a9f53029720948de592986d6c14cb7504ff0779ba0ad28f947da4ec4ccaae52c75792bded86e244f21209c8bc8d2dcacb5eef96ca2359db4cb8234ab5a3b27d2cb47569ec22fbf556313ebd533c78335057581115a586167578afff40f5465deb9336fda83efd88e10327d72cda45f78764ddefdf
1	outlook	\\x01295b232fb59a3d0e80200c85efe28ea1fca987318c1ec0c1c9bb4b412954898bae0f929242095f1faf3c37dd806e7a203a18ad1120857415d9590ed88a133618ced892433638fb09216a033f62613c2b2500b6ec74fc2be2d945d582c8c6d4333abe016949576b8d94b4452b09d10def62bf744bd08082a77936684b347d9100437d499d959cb3a02b52afa409ac536770a4eec6e6e868ba16aaeb0735ef07
2	parameters	\\x01f082ba9d8d986b8a043108842f348458968f3accdcff1a6b373433ecf632f32fa48c9a68e0c3373afc88c2df2f7fc3e3379c778b6566552bd856cd9d6d7e1472536c906e01eb32cd4d35d54a793146a8887edc1cc5ca56b7a9c7c61555f7dea8699212699b1609c68587560be612aa6a474f8cb33f2d2c9569824af27decba12416587c9b37014e2ee7044d2264b4caa4ee01f87ddcb98d12acf1e5dcfd7dcd18c5cc93e6f93c1a307b400d404bd34ace82dbcd978c47c9ce76b686930aea8f38d03b9550fcc2fa18e17be34acde4ebed914b0cea6fd48ce7f46211f88f98ea17f00
2	inflections	\\x01de711cc0a599416e04310804ff92b3c7a2a131f098794afe1e76369bb5468a7288e40b966cdad08712dee8f00f14fe17b37e036a7783015b251209f56a75d5755e65415732dc73584d7285a50801cbb59518c93a04bd3acd2bb8be369f811e9257b69f0e1ced8ee5128f4caa1a6b584c2fae731ffea19de3c6a1ed0a5671b077843c6f03c1479a3ca087ed0250bb80f8386f23c35f64633b85cb3b2fd2499fd97ecc543320db15349b288fe5a90c266da4d85cd575d4122bb378433f30a1112e8b5d55c26b2826fb8d2ddf9700dae687f79562e965da4df0c53bfebef1f6c9b89f5f
2	weights	\\x0164fc6c7475d8cb0dc3400804d08e5630c3b7989492dee33816d958ca790e1c4088c7761dcea4ddb571c922fcb2850d2728865a84d3cc332a6a80d1d68be14c5a658a6cbf11e0681cdd60c216666e0469871634a4acc0f811091a4bc255338e62da3644f123510ae85407abbe667947d9d1a25ddae2b62146ceee8d633e4be2a48c0c61fed1e54e91c7f305
2	fitted	\\x01401893a1a556310ac3300c947432091d0a81bea073c7c6a5a33bf64ba57fefc98194106202d1a041f2ddc9d89c3d9fcbe7caffe47493e72bf737ca1c4eb9b0f03cb64d7c6dddf9717f66eadf08ddb0ed1da46bbb5e8056763d6e99751bb6cbaadb147c26be275539169e1c9abcb829008133c35e49986126a875983bdca359b3a8981acb2a97e1dc77eca3b037c1a1010581cae5e4092e4220ac928f8590b6a0a6c4d118de5d57b454f58229a8ae26cae09c9c95f27506adbb8a56648b25623fa891046d8e8533c773bc41c5802b5d7f9830108e53c4f278214fab13311322600a811245104c2fa7cedb896bb163586fc2ee863b12c880960101b0b629398e356e0d
2	growth	\\x010eeaa38a75985d0a84300c84efe2f356f29fe630398a77dfa88bade23e86423399d0f231131dbef16fde73b6931876fc3c7ead1f76b6f21f8914c24211a19b55fb28ff2cd84549c455fb641476e90da9f1ce635544036ca77b23a06bf568d5e3b88a88dc724eeb6a9fccc21faa354a84e423b91b3d60ea81b1e423cebbcee026069789a65f27245c856b2e912a114d73248197f6926766a039a2c14b39adc4ecfe173973fb02
2	waves	\\x01b2691b314374de91bbee86162696ba06864084d4858756bcd8baf08606e686e8dd78823d788479487d7800
2	diagnostics	\\x01fe1b3cc0ed595b4ec4300cbcd016f91de72c7c73ff2b604f402ca265b5a212acc48f3d4ae2c66a6467a6bd628737a9f03f3c077e4bfa7e6e7769e3a9ee640e7a22fba41eb8629f9fb9e77397bc76bf884c78e799dd2d540d85cfe63ad0724842675cb61a93540011aac50d32b8bd2ae704700f05b0aca26bc0363025917279db77c30681054c632de02184a7b18b271a9db86184a6e4c08ec41c7321cf1908a411be22c9a43200a2319dd7539287aed8a82eb05935c9ca96b592e976c849c8ecdda7b3b672dfa1db7fc0e048aafbd701e813b3bd6ca2b80fd6b9f5247bbdd0bae82d6bd20e24c217d9765bdcdd137dbf3914931f4a464c71013fae3bfc56b3afd17edf3c944c53de156a55f607526dccd9bf5b5e01
2	forecast	\\x0185a994b3ed58db6edb4610d56b123406d2df6808929248f1030a3b9429fbb589c9bd90e8bbc8dd9d5dea0b2291f643fea079ec4f7646091252929df402a32dbc8066387b76f6c2393b1ae9ff1b9928c27b1fc5241624121431fd7d165342884312531233127312e41193474c1e71320a6eb09825affde96b9f0ad92fc66268240323f087463034c2a1311d1ab3a1311f1ad1d018ee2018ee2018eee0041b037f7ff8af2aa4b78a3af61621f2c55f84141ed491b740e6f8098ea301c9dc0bf636bdc520f0438a19eac80b12d2891721e98200fb23d2730cdc21f51f77f16fa6f087be189f78fddfe2351dfff813fa3ef2c19bce30257ac96cfa5388a1c184ebcd22ccb2c8294cbd9e1f6347122f50c6f3c52167ffb989ff4249f1af63637844c64f743b4da811054e042df4e97a87a1172687af7d087db31a7a8c02e6e9d2f9df51973e98529fe2f06871782095fcf928fccd4b7f5cef1e54bbc36a747ef45bfd44b53baa6647ee47bfd5f7eef9f3df27c336b61eabadaeaafba0eccaad2e7fbd07b4579910f6e33d8e564a69941bf7669ff47556086d76668c5ea77b5509cee0bd310768254996257f678caef529b42c6bb1531a5df51875f079de75dd20acfa31aaf12c5288ad6e8c3250ef7d972b2999644c0b5515820ba371e2c68011d564b55a2d2517820901065129b4aa95465f95572f7e5c0aec923ce75ce84a72dda0678d9bda35a27c7526a41192965903545c026835315a6bb563a66042ee76606aa5a0db395ab3018d63c9bb2c0b65ea46997db3ce00e0410d9d576f8d14c66c75fdbeb356af41398dcea035d028dda136f8a4b7168cb2d06eb780fdd0f778a00ec0e2f2c6dafd18675b0b3bb36d6866e8c0226cc04e3a67e9d1b6b861b386fe16fa1a3b1ae77ac0505a9ace418b5bb6d6dee1606ce08c03e75c67fb66ede8a1bf7516344d693b045d6ff120bfe17ad6761beb7035d76e2677edc7bbd6ddddb6ad739b4ddb6e507f18c56c6c7d77fbe14c5cf2f224945d66672fdfa60768564c263ccbc49bf40dcb19637bf4c5cb343d4fcfcff395288be2e78b7708a85c71de64a9e067cf96e932bdb82832610b5634054655b0b70dd7179739fb8531cef31bce24fab2e20627158ab382a316fc46348ce300a4544564103c2f914ba22c1bc94b29cb920492eb0f5ef882da22c67939e2ce7c046b8dbbd080024f57e45640dbcb5c5a994dd90220b47b007e4bab69a57c639ffa1e431e9257f9e61abedda29185dd9ca39a48e2ee6daea86644a4b008459ed0c205eb7781daf0a04e181c286d922df1661870cec7231df5e6b1138c222b8379588f91d1024ccaad5cae31684d942333d278a09bf03dfa15b289a687bd4e9a2583c1b5a368bc646ebf78c59bd985c2cf3c47149df4583c10d2404a68c8d0d0327daa78d8bf62033743e86b282728b19ef2b38e021a0781c77b814ea50cfb141bfb4c14670048cac365adc0b8806558cdb84ad2d84f5879acdc52677460bc033200e02a522a8c39f1acaf49d2de403849f430a00ed8f7462a0fa054c76f30657e2152cbeb8966592adb32f61c65a08821c68df052ffc26bcd19cb08e248a66a98f911f69af2cd330e5848e5e02766725a3cad944fe8b3324591e08bd53e9d97d65587cfdde805762ac6e6250a287d448f41054c076c05d853245630d0cff2b9cc79fc69a8f0e5fac4d82f703055c511286d6e0899deeba1d1aed202d15562a9eb2534890cd8f134b059e7eec45606a12b1d974fc95a1213d0496965c2e1edfd3758a116575a473d36fa882c3c796070f43e2f7c81b8331fc1820e716eec865572048e03af57558aafb41bbb2371212172d7d8d951fc5ef25e2e598f91d1024ccaad5caec98f3294c9b49481295e40df4894205822051a8a6714860830a6c10a84d0a91540b558645e2d2ba722929629c6567ea8d091aa1753511c60172aa4ebfef93837fb25d58d1d842dc53cf8e94222459d6619a58b47b8685d7c6d6cd36bbd0b83292b09958c0a7de91f51ea49ef7fdf182291d61bb60173e66602
2	outlook	\\x014a546a5623d89f3335c0e8d1418550fb7486162696ba06c6ba86c6287d3b23a05a4bd44eb6899ea9b1256a3fdbd854cfcc02b5ab6d80ded73633d73332c1e828425b5ec4f61351ba81d4ee1b4285917b811803c40a58076871f621e19680da7b082b60c36808114864142304c033df68dc780c55e9e0195e743e7ac84045d1074a51065de1c2a0b95574d15a00
3	cleaning	\\x0189fb12f4a3fe900b00
3	scores	\\x0135c3718b9d984b0e803008442f644881f2bbffc5a4b5364db42e5cb11816840112de4f40d23dbabd9a714b4778a085f17208a8e9c16059a603234e5a22805e53515a84eb2c0253b60abc589384264e21d0eab9e1e19e7a68bcf115a9d20646299af1d50bef888bb0b74152ec8926f14030ebb5fb643127
3	hindcasts	\\x0108af425d9d98510ec32008862f648dfc08f21f6647d9dd875dd7d5664f7b10c50442008d7e7f0292bd469f5a9df38d39a06f4d3699cfc09f0a70a712c73bb6e789b5f758b27b9a5d7c7055565041640b9087b8fe3923b28b74c0336d5225a850147a1dcde8e4ca05222352b83a4a58f5ae6a60a1d6166162ba5283dc77d06cfa660de96c59d65c7ebdee17938fda490d8ee219e868948e32229bb811182b6b98f6e5148fe70b
3	alarms	\\x014d60a43d83f80294458c80d818884d80d814cd5b4626ba068640a4a483e05820710c4d91384646c81c4bb4b103734360ac985b00090b5320616904222cf54cd17a8d7894c1c690f0f501100d013c4a207d3bfc6a8019a6281777930edeee20dc2d416a39e3ebbc0000
3	forecast	\\x01f21c886aed58496ec4300cfb90c790a8fd2dc1fcff1ba50768315dd0a2b71e7a700c29b64c938922e727651e62fc6951ae2b6c8bb95b57bb2b90b91c5b2d33a22db50db9503bd0e85448566158a8f4e624d14c867683c47d5d45dc68cf905668fa4aecf470f712c9f1aee5b3b54215e1adca5bcbe8f11e9b544ec451f0aada1cd1a36a3015ab55ba43b22532dbd9e98ad9594134c6c5aabc57902da4c41082129624433543f5c8a01a3a48ac8e4db81e746b3908aa729f291897c98e21f0393b3644427abcc8db35a064293a351a70ad354aea25b53accc44937638f19cd6e6d2ea6ab294f5513f2e4e9fc444a22708e238016c39a224fa3041eeac0d81adfae56e4843b4ca23a8b25c93cc4019e6927506f2b29132a6146c46b86fad35d148bb0f9bcc5502e2e6063e4801b10873e503c86bebbfc7bffbcf7738591fc46175bb3cd879c0abf096e724e93af86e2d9982703f9f47be81c921e29abe5e4a3ce9383da4e4a6a7c53499c176b7dd5fd5062acdf971a6f05c7fdfe02
3	nowcast	\\x0182204c05231433e0c820b2ec30b70006b8852990b0340211967aa6b13a5845318b18236026350662132036450b5423135d03435d0350cb11c6313445e2181921732cd13aa4585d4574e9052a7400
3	outlook	\\x0128ebc192b59a310ec3200c454f44842ddad8a7e9d86c9592a943ef9ed838801d75aaba7e0c411f7d898733f29c1a1f708e79ba05a03329221d9694310138b43b6ad923b6290364bb1a4d2ccd131067c6991018efe8a9db26fc4a8c04e56f9868f20884db223f762c47de5febfb1b355e8a6c61b9eed54d6731e37c46eb5faaa7b175413bdfc103d51ebd548ef1a93dde9a36006a4ab32449004b297de4f445e22813fceb6bdb813459a3fad901
4	cleaning	\\x0189fb12f4a3fe900b00
4	scores	\\x011d036e962362440ae7a808fa60086c2804cc82f62e10990f321c82cc87b4020c40435a60123e40028c3d4b0b506c82286ca325b8a5e1032726e6a6e06400a430c650904a04ac25452d00
4	hindcasts	\\x01108112c9c33640826d28046d38c1c84cd7d048d7d01c795801da0835410b1288522313b4310443d4410403f4aeb8017a5fdc10bd336e80de1b3703953e00
4	alarms	\\x0127ea285a83f80294458c80d818884dd0bc6464a66b68a46b006adac1388606c81c73248e9109da500168bc0a860d31fa8698b2b00122ec0d7c940a1ea1d500a91f8e532330e917e5626d9c415b6fb87a164a908e21dc65b1486d60ec96d50200
4	waves	\\x01b5def8058377de917aee885e3bbcc78ee8ada3f6d5517ae8c8dd73a4ce796c2d00
4	wave_forecast	\\x01542e642743e9332377ca503bc6a8dd62d44e316a97184b9f09b53b8ce80023f77d317abe58faba587ab758fab3587ab0b1b500
4	forecast	\\x012ca6f054ed565b0e82301074fba2801af41c36a18880bfde83c42b78ff1f775b0caf0434c6a8091b36d359da6d9a4907deb18f9fd1652ccb09ef7c81596256038db2c2d8cc1ce957104969526bd2b2436cde21999db29cfc5cd1e1c630e34587d73de95967fa93abb44836f53159e4faa65c4383eedbb39db7e73a5a6140931f0c68fb038376f81803f832cdc3223804e2ccd5a0df05680132f0edc023b57333081d753b34c1a8444b987f8d880f072e249538a2b8a80091732995503240144a69ad74744394810ea390c731e17a7b4d36c96e8f78072aa2494c65a92411c5142615155300d27a005b2f224d6ca5053d51d4330baa060ff06b524ad7e00114c649592b8e829e39629c94712170fc806e0480a226773050b98087c0f103ba
4	nowcast	\\x016c9b907aa372f1011a9e8261709ec310c12c5d40f9d308888d81d8042d3c8dcc740d8d740d40ed4a18c7d00099638ec43132c1325886e21aa20b2d63420500fe143b924306b3681c11a1121b0b00
4	outlook	\\x01acde155b23d89f33c4e8d01962edd11999e91a1ae91a1ba2f4ec0cd13bd806e83d6c23f42eb6017a1fdbc8982afd436323539a750aa1c2c8ddbfe20cd0328e0c60eece2faa54c058b980a3d388a20bc91fa0d61ec21ed8201a42041219f0caad081a2b480102168b47a833018aa583a77721616e6a6e061781878f2e3087999923c4614104cc6f16a0448b3aec0a770d6876155db41600
\.
COPY public.revisions (series_key, revision, created_at, added, changed, withdrawn, kind, frequency, last_position, allow_future, import_id, received_at, known_on, restored_from, key_id, key_name, dated_by, measure, ceiling) FROM stdin;
1	1	2026-12-25 05:19:36.232871+00	43	0	0	incident	day	677067	f	\N	\N	\N	\N	\N	\N	\N	count	\N
1	2	2026-12-25 05:19:36.294606+00	0	1	0	incident	day	677067	f	\N	\N	\N	\N	\N	\N	\N	count	\N
1	3	2026-12-25 05:19:36.341988+00	0	0	1	incident	day	677066	f	\N	\N	\N	\N	\N	\N	\N	count	\N
2	1	2026-12-25 05:19:36.75295+00	65	0	0	incident	day	675033	f	\N	\N	\N	\N	\N	\N	\N	count	\N
3	1	1854-09-02 00:00:00+00	1	0	0	incident	\N	677038	f	4046f9f07b29547178b5	2026-12-25 05:19:36.82952+00	677039	\N	\N	\N	\N	count	\N
3	2	1854-09-03 00:00:00+00	0	1	0	incident	\N	677038	f	4046f9f07b29547178b5	2026-12-25 05:19:36.82952+00	677040	\N	\N	\N	\N	count	\N
3	3	2026-12-25 05:19:36.875026+00	0	1	0	incident	\N	677038	f	\N	\N	677039	1	\N	\N	\N	count	\N
3	4	2026-12-25 05:19:36.908301+00	0	0	0	incident	\N	677038	t	\N	\N	677039	\N	\N	\N	\N	count	\N
4	1	2026-12-25 05:19:36.946952+00	5	0	0	level	week	738914	f	\N	\N	\N	\N	\N	\N	start	percent	100
4	2	2026-12-25 05:19:36.971875+00	0	0	0	level	week	738914	f	\N	\N	739975	\N	\N	\N	start	percent	99.9
5	1	2026-12-25 05:19:39.169418+00	4	0	0	incident	week	739974	f	\N	\N	\N	\N	\N	\N	\N	count	\N
\.
COPY public.runs (key, id, series_key, kind, request, planned, idempotency_key, revision, series_kind, frequency, related, status, attempts, progress, created_at, due_at, started_at, finished_at, engine_version, data_through, tables, warnings, error, signal, expected, excess, worker_id, keep, key_id, key_name, dated_by, measure, ceiling, observed, surplus) FROM stdin;
1	18a5b2cae0e8a21b7eff	1	forecast	{"kind": "forecast", "horizon": 7}	f	\N	3	incident	day	{}	succeeded	1	1	2026-12-25 05:19:36.400663+00	2026-12-25 05:19:36.400637+00	2026-12-25 05:19:36.618285+00	2026-12-25 05:19:36.670226+00	0.2.0	677066	["cleaning", "scores", "hindcasts", "alarms", "waves", "wave_forecast", "forecast", "nowcast", "outlook"]	\\x01077a92ca03c50c59f3bfe6749cfe05c613b5268091935f3930fb83bb8fd54ac026159e10d0831615a002293527051cf979e0060bb8ec0139d0c0c0ccc2d4d4c0c2dcd4d2c2d8b4b616694816347f8856306104a9a5a92ad8f190a963f060aca9b92acae20c730568170a3dbcf5141cc183f3a01162c42c0fb05e07ad422826d6efd85d89f02fb4b807e627734313230b0409ee769a037d1c1b0b00	\N	\N	5	-1.2649110640673518	cb34af7dfcca	f	\N	\N	\N	count	\N	9	\N
2	f888bcc02ce557241cf8	2	fit	{"kind": "fit", "models": ["gompertz"]}	t	\N	1	incident	day	{}	succeeded	1	1	2026-12-25 05:19:36.76741+00	2026-12-25 05:19:36.74928+00	2026-12-25 05:19:36.843067+00	2026-12-25 05:19:39.007433+00	0.2.0	675033	["parameters", "inflections", "weights", "fitted", "growth", "waves", "diagnostics", "forecast"]	\\x018268698c03c50ccd07334331c6fbd2738a9186fa90137939304f82fb74d54ac0760e0e67011b673929e038484c29cb4c4e45a84e4985abd7035a82acb6160486eb4829d680c3ea41e4f0888d0500	\N	\N	20.09	\N	cb34af7dfcca	f	\N	\N	\N	count	\N	\N	\N
3	1c84ae441fad49fe1998	4	forecast	{"kind": "forecast"}	f	\N	2	level	week	{}	succeeded	1	1	2026-12-25 05:19:36.992695+00	2026-12-25 05:19:36.992677+00	2026-12-25 05:19:39.037232+00	2026-12-25 05:19:39.056743+00	0.2.0	738914	["cleaning", "scores", "hindcasts", "alarms", "forecast", "nowcast", "outlook"]	\\x014574e89903c50c6c163003b4f220039820f38b2ad1c70ca11331e0614253e8c0af0e64fcc71432ac07199b064fb8822b2e60b19a938a34ed90a8900ed483183b441a39047594410344b9a05126a42140e4b4520eccabe0be5eb512b0fd83ee5c3d68a2011519a93929e0e8812ee50096f290a10f080bd2132d46980315d083164170fdb520101b0b00	\N	\N	99.9	0.03990037344430588	cb34af7dfcca	f	\N	\N	start	percent	99.9	99.5	\N
4	f3314ecd8366b3652b3e	5	forecast	{"kind": "forecast"}	t	\N	1	incident	week	{}	succeeded	1	1	2026-12-25 05:19:39.181027+00	2026-12-25 05:19:39.166525+00	2026-12-25 05:19:39.215517+00	2026-12-25 05:19:39.242281+00	0.2.0	739974	["cleaning", "scores", "hindcasts", "alarms", "waves", "wave_forecast", "forecast", "nowcast", "outlook"]	\\x01c182da15ad5ac10e82300cfd15c3c58b592472f2e68710835ae58098888418e2bfdbbe76ae2e1ee502216ce9baf2d6be57d999a802b6d279d07240deeecf9c333421063461e5748e95724095527bca4f4374c5e1c5d0da91931e9ac565e45993f290d84329968524ba0ad3e468401f2f13ffafa8f7e68273a0dce4a01615021bd49db045d6ce01181718d127ad4687348fbd0806439ff12fb9fed480b083e8b21c52ef434fc48b2fd7469379f56e13a9527394b9bfccf8d11f2ec96d0c07be8d4897bd5bb4888a838e4d9f148f0785334d7b18f5358a8b6f495539c8807f7a3ce967db12aeaaeb37	\N	above_expected	1	0	cb34af7dfcca	f	\N	\N	\N	count	\N	1	\N
5	cc75d859b866b92b11a3	2	forecast	{"kind": "forecast"}	f	\N	1	incident	day	{}	queued	0	0	2026-12-25 05:19:45.106171+00	2026-12-25 05:19:45.10614+00	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	f	\N	\N	\N	count	\N	\N	\N
\.
COPY public.series (key, id, kind, name, unit, tags, plan, declared_frequency, source_key, created_at, updated_at, revision, frequency, dated, points, paths, first_position, last_position, last_value, allow_future, import_id, threshold, code, declared_dated_by, declared_measure, declared_ceiling, dated_by, measure, ceiling, alerting) FROM stdin;
1	soho	incident	Sōho	\N	["london"]	[]	\N	\N	2026-12-25 05:19:36.128866+00	2026-12-25 05:19:36.350079+00	3	day	t	42	1	677025	677066	2	f	\N	\N	\N	\N	\N	\N	\N	count	\N	\N
2	england	incident	\N	\N	[]	[{"kind": "fit", "models": ["gompertz"]}]	\N	\N	2026-12-25 05:19:36.726309+00	2026-12-25 05:19:36.757453+00	1	day	t	65	1	674969	675033	7	f	\N	\N	\N	\N	\N	\N	\N	count	\N	\N
3	hill	incident	\N	\N	[]	[]	\N	["Hill"]	2026-12-25 05:19:36.823252+00	2026-12-25 05:19:36.9093+00	4	\N	t	1	1	677038	677038	3	t	4046f9f07b29547178b5	4.5	H1	\N	\N	\N	\N	count	\N	\N
4	ward	level	\N	%	[]	[]	\N	\N	2026-12-25 05:19:36.926828+00	2026-12-25 05:19:36.972779+00	2	week	t	5	1	738886	738914	99.5	f	\N	\N	\N	\N	\N	99.9	start	percent	99.9	\N
5	polio	incident	\N	\N	[]	[{"kind": "forecast"}]	\N	\N	2026-12-25 05:19:39.15357+00	2026-12-25 05:19:39.17254+00	1	week	t	4	1	739953	739974	1	f	\N	\N	\N	\N	\N	\N	\N	count	\N	{"fewest": 1, "since": "2020-01-01"}
\.
COPY public.series_tags (series_key, tag) FROM stdin;
1	london
\.
COPY public.workers (id, state, alive_until) FROM stdin;
\.
SELECT pg_catalog.setval('public.alerts_key_seq', 1, true);
SELECT pg_catalog.setval('public.deletions_key_seq', 1, false);
SELECT pg_catalog.setval('public.procrastinate_events_id_seq', 5, true);
SELECT pg_catalog.setval('public.procrastinate_jobs_id_seq', 5, true);
SELECT pg_catalog.setval('public.procrastinate_periodic_defers_id_seq', 1, false);
SELECT pg_catalog.setval('public.procrastinate_workers_id_seq', 1, false);
SELECT pg_catalog.setval('public.runs_key_seq', 5, true);
SELECT pg_catalog.setval('public.series_key_seq', 5, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.alerts
    ADD CONSTRAINT alerts_id_key UNIQUE (id);
ALTER TABLE ONLY public.alerts
    ADD CONSTRAINT alerts_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_digest_key UNIQUE (digest);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.deletions
    ADD CONSTRAINT deletions_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.latest
    ADD CONSTRAINT latest_pkey PRIMARY KEY (series_key, name);
ALTER TABLE ONLY public.observations
    ADD CONSTRAINT observations_pkey PRIMARY KEY (series_key, path, "position", revision);
ALTER TABLE ONLY public.plan_reads
    ADD CONSTRAINT plan_reads_pkey PRIMARY KEY (read_id, series_key);
ALTER TABLE ONLY public.procrastinate_events
    ADD CONSTRAINT procrastinate_events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.procrastinate_jobs
    ADD CONSTRAINT procrastinate_jobs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.procrastinate_periodic_defers
    ADD CONSTRAINT procrastinate_periodic_defers_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.procrastinate_periodic_defers
    ADD CONSTRAINT procrastinate_periodic_defers_unique UNIQUE (task_name, periodic_id, defer_timestamp);
ALTER TABLE ONLY public.procrastinate_workers
    ADD CONSTRAINT procrastinate_workers_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.results
    ADD CONSTRAINT results_pkey PRIMARY KEY (run_key, name);
ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT revisions_pkey PRIMARY KEY (series_key, revision);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_id_key UNIQUE (id);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.series
    ADD CONSTRAINT series_id_key UNIQUE (id);
ALTER TABLE ONLY public.series
    ADD CONSTRAINT series_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.series_tags
    ADD CONSTRAINT series_tags_pkey PRIMARY KEY (series_key, tag);
ALTER TABLE ONLY public.workers
    ADD CONSTRAINT workers_pkey PRIMARY KEY (id);
CREATE INDEX alerts_by_series ON public.alerts USING btree (series_key, key);
CREATE UNIQUE INDEX alerts_open ON public.alerts USING btree (series_key) WHERE open;
CREATE INDEX idx_procrastinate_jobs_worker_not_null ON public.procrastinate_jobs USING btree (worker_id) WHERE ((worker_id IS NOT NULL) AND (status = 'doing'::public.procrastinate_job_status));
CREATE INDEX idx_procrastinate_workers_last_heartbeat ON public.procrastinate_workers USING btree (last_heartbeat);
CREATE INDEX latest_by_run ON public.latest USING btree (run_key);
CREATE INDEX plan_reads_by_series ON public.plan_reads USING btree (series_key);
CREATE INDEX procrastinate_events_job_id_fkey_v1 ON public.procrastinate_events USING btree (job_id);
CREATE INDEX procrastinate_jobs_id_lock_idx_v1 ON public.procrastinate_jobs USING btree (id, lock) WHERE (status = ANY (ARRAY['todo'::public.procrastinate_job_status, 'doing'::public.procrastinate_job_status]));
CREATE UNIQUE INDEX procrastinate_jobs_lock_idx_v1 ON public.procrastinate_jobs USING btree (lock) WHERE (status = 'doing'::public.procrastinate_job_status);
CREATE INDEX procrastinate_jobs_priority_idx_v1 ON public.procrastinate_jobs USING btree (priority DESC, id) WHERE (status = 'todo'::public.procrastinate_job_status);
CREATE INDEX procrastinate_jobs_queue_name_idx_v1 ON public.procrastinate_jobs USING btree (queue_name);
CREATE UNIQUE INDEX procrastinate_jobs_queueing_lock_idx_v1 ON public.procrastinate_jobs USING btree (queueing_lock) WHERE (status = 'todo'::public.procrastinate_job_status);
CREATE INDEX procrastinate_periodic_defers_job_id_fkey_v1 ON public.procrastinate_periodic_defers USING btree (job_id);
CREATE INDEX revisions_by_import ON public.revisions USING btree (import_id) WHERE (import_id IS NOT NULL);
CREATE INDEX runs_by_finish ON public.runs USING btree (finished_at);
CREATE UNIQUE INDEX runs_by_idempotency_key ON public.runs USING btree (series_key, idempotency_key) WHERE (idempotency_key IS NOT NULL);
CREATE INDEX runs_by_series ON public.runs USING btree (series_key, key);
CREATE INDEX runs_by_status ON public.runs USING btree (status, key);
CREATE INDEX runs_waiting ON public.runs USING btree (status, planned, key) WHERE (status = 'queued'::text);
CREATE INDEX runs_waiting_by_series ON public.runs USING btree (series_key) WHERE (status = 'queued'::text);
CREATE INDEX runs_waiting_forecasts ON public.runs USING btree (status, kind, planned, key) WHERE ((status = 'queued'::text) AND (kind = 'forecast'::text));
CREATE INDEX series_by_tag ON public.series_tags USING btree (tag);
CREATE TRIGGER procrastinate_jobs_notify_queue_job_aborted_v1 AFTER UPDATE OF abort_requested ON public.procrastinate_jobs FOR EACH ROW WHEN (((old.abort_requested = false) AND (new.abort_requested = true) AND (new.status = 'doing'::public.procrastinate_job_status))) EXECUTE FUNCTION public.procrastinate_notify_queue_abort_job_v1();
CREATE TRIGGER procrastinate_jobs_notify_queue_job_inserted_v1 AFTER INSERT ON public.procrastinate_jobs FOR EACH ROW WHEN ((new.status = 'todo'::public.procrastinate_job_status)) EXECUTE FUNCTION public.procrastinate_notify_queue_job_inserted_v1();
CREATE TRIGGER procrastinate_trigger_abort_requested_events_v1 AFTER UPDATE OF abort_requested ON public.procrastinate_jobs FOR EACH ROW WHEN ((new.abort_requested = true)) EXECUTE FUNCTION public.procrastinate_trigger_abort_requested_events_procedure_v1();
CREATE TRIGGER procrastinate_trigger_delete_jobs_v1 BEFORE DELETE ON public.procrastinate_jobs FOR EACH ROW EXECUTE FUNCTION public.procrastinate_unlink_periodic_defers_v1();
CREATE TRIGGER procrastinate_trigger_scheduled_events_v1 AFTER INSERT OR UPDATE ON public.procrastinate_jobs FOR EACH ROW WHEN (((new.scheduled_at IS NOT NULL) AND (new.status = 'todo'::public.procrastinate_job_status))) EXECUTE FUNCTION public.procrastinate_trigger_function_scheduled_events_v1();
CREATE TRIGGER procrastinate_trigger_status_events_insert_v1 AFTER INSERT ON public.procrastinate_jobs FOR EACH ROW WHEN ((new.status = 'todo'::public.procrastinate_job_status)) EXECUTE FUNCTION public.procrastinate_trigger_function_status_events_insert_v1();
CREATE TRIGGER procrastinate_trigger_status_events_update_v1 AFTER UPDATE OF status ON public.procrastinate_jobs FOR EACH ROW EXECUTE FUNCTION public.procrastinate_trigger_function_status_events_update_v1();
ALTER TABLE ONLY public.alerts
    ADD CONSTRAINT alerts_series_key_fkey FOREIGN KEY (series_key) REFERENCES public.series(key) ON DELETE CASCADE;
ALTER TABLE ONLY public.latest
    ADD CONSTRAINT latest_run_key_fkey FOREIGN KEY (run_key) REFERENCES public.runs(key) ON DELETE CASCADE;
ALTER TABLE ONLY public.latest
    ADD CONSTRAINT latest_series_key_fkey FOREIGN KEY (series_key) REFERENCES public.series(key) ON DELETE CASCADE;
ALTER TABLE ONLY public.observations
    ADD CONSTRAINT observations_series_key_fkey FOREIGN KEY (series_key) REFERENCES public.series(key) ON DELETE CASCADE;
ALTER TABLE ONLY public.plan_reads
    ADD CONSTRAINT plan_reads_series_key_fkey FOREIGN KEY (series_key) REFERENCES public.series(key) ON DELETE CASCADE;
ALTER TABLE ONLY public.procrastinate_events
    ADD CONSTRAINT procrastinate_events_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.procrastinate_jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.procrastinate_jobs
    ADD CONSTRAINT procrastinate_jobs_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES public.procrastinate_workers(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.procrastinate_periodic_defers
    ADD CONSTRAINT procrastinate_periodic_defers_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.procrastinate_jobs(id);
ALTER TABLE ONLY public.results
    ADD CONSTRAINT results_run_key_fkey FOREIGN KEY (run_key) REFERENCES public.runs(key) ON DELETE CASCADE;
ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT revisions_series_key_fkey FOREIGN KEY (series_key) REFERENCES public.series(key) ON DELETE CASCADE;
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_series_key_fkey FOREIGN KEY (series_key) REFERENCES public.series(key) ON DELETE CASCADE;
ALTER TABLE ONLY public.series_tags
    ADD CONSTRAINT series_tags_series_key_fkey FOREIGN KEY (series_key) REFERENCES public.series(key) ON DELETE CASCADE;
