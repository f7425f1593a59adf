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
    key_name text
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
    key_name text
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
    code text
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
ALTER TABLE ONLY public.deletions ALTER COLUMN key SET DEFAULT nextval('public.deletions_key_seq'::regclass);
ALTER TABLE ONLY public.procrastinate_events ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_events_id_seq'::regclass);
ALTER TABLE ONLY public.procrastinate_jobs ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_jobs_id_seq'::regclass);
ALTER TABLE ONLY public.procrastinate_periodic_defers ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_periodic_defers_id_seq'::regclass);
ALTER TABLE ONLY public.runs ALTER COLUMN key SET DEFAULT nextval('public.runs_key_seq'::regclass);
ALTER TABLE ONLY public.series ALTER COLUMN key SET DEFAULT nextval('public.series_key_seq'::regclass);
COPY public.alembic_version (version_num) FROM stdin;
0002
\.
COPY public.api_keys (id, digest, scope, name, created_at, revoked_at, expires_at, prefix) FROM stdin;
f5c1f4a5	90d64595d981c3acf0f37735188e79c23a94584f3f1f795a68d649d02aab1b64	write	\N	2026-12-21 03:00:02.35401+00	\N	\N	\N
\.
COPY public.deletions (key, series_id, name, revision, points, deleted_at, key_id, key_name) FROM stdin;
\.
COPY public.latest (series_key, name, run_key, standing, revision, data_through, preferred) FROM stdin;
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
\.
COPY public.plan_reads (read_id, series_key) FROM stdin;
\.
COPY public.procrastinate_events (id, job_id, type, at) FROM stdin;
3	3	deferred	2026-12-21 03:00:00.083816+00
\.
COPY public.procrastinate_jobs (id, queue_name, task_name, priority, lock, queueing_lock, args, status, scheduled_at, attempts, abort_requested, worker_id) FROM stdin;
3	ogive.submitted	ogive.run	2	\N	\N	{"key": 3}	todo	\N	0	f	\N
\.
COPY public.procrastinate_periodic_defers (id, task_name, defer_timestamp, job_id, periodic_id) FROM stdin;
\.
COPY public.procrastinate_workers (id, last_heartbeat) FROM stdin;
\.
COPY public.results (run_key, name, body) FROM stdin;
1	cleaning	\\x0189fb12f4a3fe900b00
1	scores	\\x017e672c51bdd8ab1103410c03d086341acbdfdd62524a7a0fd8cc05dce160130309e8fd0d480689f8ad8e947310b5d9c849c605263e9b066fd1101667149fe7570f0dde4e877aceedd4dfa328b8151d3ec97d47167115c45801e7ac7a261751b5219a1262543d088caf9a2b7411711319638df21bc0ee9ed7fb03
1	hindcasts	\\x0112c87f2a959831aec3300c43efd2992548c972adc3f428ffee7f6802340102a48309be491a3cd8efbe20f9a5de932977ca416378d578aa9ff20317b0aec07505115772647b568729c4da236b8f115b7cdd81df875f411fe1a860861785d61e5e7bf4e77c7fb02329e48bc25c4d617dfaa4302605fb2c423c28b8298c5914464d0a39298428d4d9945450e8a6e0188b422883824750709a42ccb34f090a41c14b14ac6d7724059d654b6650e834855a3d29b82b9a82952f0aa12e0aeea6de7fff
1	waves	\\x01a6feac204374de91bbee8616a626ba0616ba8696c85d7888a8a5ae8109a22b0f1734b2544274e9cd0ccdb1f5eaf1f5e7a13a603d7a13233d83d85a00
1	wave_forecast	\\x010af417ae95d7bb0dc3300c04d05d521f89a33ea4344c46f1ee291c1bb263d948a3464742c0357aff9bd95c09cf59094976167456c21387cb81d36e4a78b49fd15ed7bae1164a486a676987a55022a21425c4ca84dedffa40ed7dc6f0edaf3073f8fa88e1bc63b9b55a845dd81e787e0cde30fd6ae3a5c6f7a03db07d0b5a7dbd970f
1	forecast	\\x01b3f6b6baec97410e42211043efe27a9874a403fcc3fca3fcbbbb708341e01b63c4c4cd90b76d4b07dea98f657cc98d2d8c0a211542570893429815c2a2106e0fb65971066c21e222773004580dd71a620dacc16b48fdb2322d2ec3d12b33a867a39c3e5e68bdde9cb7e18f5cdf7f4cbe1b9376692e17116b23f22404276c1b1b33917b2e65f7c9b4b696b177a13eaae56ce15a1a7e17c4f663bfb53a2e3908c330109de74f92b6a89c892275c3fdefc32225a2154b6c59d6d87ed6ccea71f4d9f5c740e25b715a721d9d14c02fe47430f6701057039f19232510e89a1a757c4232199d4083016426214cdeafcd017045371221992c140626cb04c7371503c34b51b8b2502df028b5a5fbb3569b3c737b649b32b2b297b9b4b62ceb6d6dd3b2bfd6fbfa06d24c4355555555a5aaaa58a63a4e1c51100c4a139006c0c94cef4539e646147024035484427c00c161affa4181a204a732404e7559fc43e7b2bae558501a10018f58c39384420d
1	nowcast	\\x01ed447f01ed984b6edc301044ef9275b950ddcde6e730baff35b298d1a46d4993c448600ce0054915377c14ba8aa2fe717c980f0aa3531846a125851814c229842878a360938225854ec1e2fe30ef6352700a4141f776a6f7d1a90d5fbafa31352d2958a760e3b1e6a2e0a2e046c19d82c78ee549c13b051f147c52f0b593873d361214a25188a410fdb1cd49211685260acd28347f57a336b3bd69bdc97fe097882a5a155945af625431ab584598aab02a2a815502ab045609ac125825b04a6095c02b815702af045e09bc127825f04ae095c02b81af0fff45bed4195787f5ff6e9ff818787e149c448e6b51f09914223b8526a3d0625268431452a290de2864730a998342f6a090a353c8e914728942ae4ea1cb28740585ae7ee827856e76e8a3f449a1dba036bc0ce977947d47d9b3287b953a7ea5d83b5e289e445eb3496169b7e2a2369cce1ead7c33ebdc0d7765a97955b6ef0bed63699c92fdf155313e7d53bc38191a85b0a4309cb75375c3c5fc45eadd726dddb3e9b7e9b3ae1cee7170d129dd5fbcac6dfb09
1	outlook	\\x017abec38b23d89fb3c4e8d05962e9d1195a989ae81a1ae81a98a1f4ec4cd13bd846e83d6c4313f43eb6017a27dbd0cc942a3d446313431a760b2d2dd13a86b8a6d31572f2cbe3d10a2a5c9d48ac4a6b01
2	parameters	\\x0108542a5b8dd8cb6d04610803e0867e210ce6e162b6ff3672caee281969e78604e6fcc9171d7ea5f0f3f12f1e9f38ef9665c08c1517b3f45e641f37a7b841262ab003f14026b57258414ed59e9b6858af76a125275533f7df28b7199170a23a58bf3cc45820a59819af45f0b8b9a3d0ea86d2b10a1db7544751bd151dae3df7d1aa261613d56caf9cfb7fbb0676ad267b1da5d7a77504486bee71737611389045c4f479efc26a5d71b9c92a8b7a7d2a4b0468357ddcbca25d73c26d29f1bc7761eb495e6e26c2329eb8f95f11f2c5cb7782fe01
2	inflections	\\x0119921ca5a5d83b6a04410c04d0bb4cdc2d5452e9779839cadedd81cd6e33601c38ac4050287ad4a1c33f28fc2fb3fe00552558f01cd56a584c2e8ccce478318cac885e3e426679ab12f0cee3c568ce566cc5b5dec1f41d6c6b5ff7b9f36d15cbd05a1831b3cae52531ccfb1cff201ee15ca6d29ce122c495bc1f83e085666fd8f6b300e62c50d7fd980c7fa98de30a7a1d7cef909e8a6e7307da6ad15d3051196d2c367db5bae434cc467ddceb837e406055a14923899865107a44b32315b08e85108c7ac7b8cd64249ffcfdf0f6dbb8af2f
2	weights	\\x01aaf1ce7875d8cb0d02410c03d05e28204ae2381f5a411c68813bbd7360350c2bd18365f9795b872b69676d1cb2481eb688c50968780b9c886065672f604c8c2089427495eaf68db88b110c0fc528aa36820cddda2db5a31df923121f174d9a55b2d2261651382e0675104647f7d72c1c979a1cb5691b656c8851d1dd319f92783c2fd79b2ec2fca3cb9922f7d71b
2	fitted	\\x012ed8081382c74bb552726a0e2425c3931ca2a03433ad452bc20d75cc4cf1b9d340c72816b3f8363337b134b3d431d431338dc5517413693066b18da6114bc16d8aabe026ac95a8a29bb03126b1b5b580d2c7d8b66120006277e4090a52043090853e65f61fc88546300b762cf8dde63376cd5e3ba36a9c2a7f571421525536b7e9e33414a5f97dfd7cdd328feec92d82d5ba898a690c48459304aaf0e140f2fabfefd3e39cc7076c49db52424dc5b42294140aa40d6fa891046d8e8533c773bc41c5802b5d7f9830108e53c4f278214fab13311322600a811245104c2fa7cedb896bb163586fc2ee863b12c880960101b0b629398e356e0d
2	growth	\\x01704e78067598bb0dc3300c4477512d11fc8b1c46083c409a20459aec9ec2802c1b4ecde28e573dbc850eeff8779c3ddb4e0ccfedf3786defe9ab1a0213b3617a1a1186bb544ac8f494aec6aadd2c96a128341a71132ab5506836a4b6af7708ba4680d6532a253073f7b1da3a041751a98c109aa9e362ee8e0c5c3228cbb8e8bc79c353192a0b4ddf7ec8042a66a11aee446ee33081b33b23b83bda38d4e06ccec022bdff45cef1fd01
2	waves	\\x01bcc540584374de91bbee86162696ba0686ba0686485d7868c58bad0b6f68606e88de8d27d883479887d4870700
2	diagnostics	\\x01a00a74a9ed983d4e04310c85ef426d5beff92771ce82b6e418dc9d629058c40cab1523c14a34cf2ee2a470f37db9a2c39b28fcdf9ed37e0b7d3fcf5d6c3cb59ccca027d22784b8a6cfcfecf90ceb0a17d8e80e175871750a2c22d71218b3620a0c808f58431446ef18a23077748ac2bc07456111ec250a8baa11a2b0c86689c282399728cc47bbbcbfab30668d128511733bc0e9a0288ce5d50203bd92a2302cef99a23090636d5df51a4b1486396a9b447a5489c280b98adb2dcd19dbece0104df3ea250c580f81b1d17e55bb187dd9c5ed3f103000f0ea9430325fd44360f06d6f00c09a4b68c87e51cf0345f8a26db7e5ee9ee9fbe350263f4cc633280f5d0eff6af61dedf7e3a1342db82b6a1c3c50b5b9963d5d5edf00
2	forecast	\\x0131b7cfddec974b6ec4300c43efd2354b904a2c5987e9517af72ebaa86732987e31688b591801612416cc6785febfce6452c8a29093423685128532850a0ab551a89d420d0a9514aa28d4a4507d62aee7de8fda1e550f78137315bd086b155e45ac625bc5be8ab18a5cc55a81d70abc56708146ab4ce1ed11ec8655c5193bac19dc07ac999c09ab4d35ac1e74c2eaa6602b9803b6926ed86a66c0763013b6077b9ca37fdbc5df6de1d77e8c77aeff16d7a2701c2125cc6d37ccde3704c730827b16363a031b5508764d046bcc73667feec35f8814bf8ec638c0f88adb65a04e10b8605a886a4430fa7cdbd7a977d3d02d02ccfdd0e903b9f46a4bbdfb70331faeb492cfbbf0cd437fccbb6769774da3e37057bf90764fd2ecc9eb87bbbae1a7e7a797dee858b76d200603f0ad6dd018689fa988235b4ed626d1ddf14ee86eddf127293f412c291efa06cdd897ecd00e7590009df22f04f9815cf8f197fb37e7dd7b6577d3bf45ed8dedb6dfdf40bd6989f4f98d454d29a1daf9b4fd536f5b4f8c09e77adb38e79ceb290679045e689f9c732ee7780ff0c0af69ce034d9501f0b99afcbdbb1f0a03753957764e13d1910b2a6430e79cdbec520a2904a6da7b8a04ae8c0201f56eb7db6d52240a4482de5322ae43e50aa95d7ff165439e528a5d8cc47d8a5c2a63003015ca9f579440a94286bd481f9308570766ae53800f94a64930d42af364e0ca451832009872f61543a90000a84104605406f88844c09187c75995f7528dc155980522e0990580081f555055c6e3514420cb02c12ca2cc15aa00444c479509c782ca9059544421ea665315511d852bf6b23cc932a848315b041354208bc9c89555f564aaaa2a0613339b75297b33b3797932151651e86c305b540d3f6582ea7c5013151b0fee343e9f463b3d8da3d9e1308e87d1ecc7d9cfcebbffcea7156d637e95da6dbbbabc6b5e68eb9d8b6d4bd7cd75e84208d939e72e2e9be6aab9baea7694bdffbabe0f21d4aec658da86e2eac3a6d934ebb56f497df0c5fb4014ee4ae4f5b60bdf4288b17b882151f6c13f7421508dc1c71088e2039510438c94a8f78112c52e534a94734931a794734e29a7147f035ef882da22c67939e2ce7c046b8dbbd080024f57e45640dbcb5c5a994dd90220b47b007e4bab69a57c639ffa1e431e9257f9e61abedda29185dd9ca39a48e2ee6daea86644a4b008459ed0c205eb7781daf0a04e181c286d922df1661870cec7231df5e6b1138c222b8379588f91d1024ccaad5cae31684d942333d278a09bf03dfa15b289a687bd4e9a2583c1b5a368bc646ebf78c59bd985c2cf3c47149df4583c10d2404a68c8d0d0327daa78d8bf62033743e86b282728b19ef2b38e021a0781c77b814ea50cfb141bfb4c14670048cac365adc0b8806558cdb84ad2d84f5879acdc52677460bc033200e02a522a8c39f1acaf49d2de403849f430a00ed8f7462a0fa054c76f30657e2152cbeb8966592adb32f61c65a08821c68df052ffc26bcd19cb08e248a66a98f911f69af2cd330e5848e5e02766725a3cad944fe8b3324591e08bd53e9d97d65587cfdde805762ac6e6250a287d448f41054c076c05d853245630d0cff2b9cc79fc69a8f0e5fac4d82f703055c511286d6e0899deeba1d1aed202d15562a9eb2534890cd8f134b059e7eec45606a12b1d974fc95a1213d0496965c2e1edfd3758a116575a473d36fa882c3c796070f43e2f7c81b8331fc1820e716eec865572048e03af57558aafb41bbb2371212172d7d8d951fc5ef25e2e598f91d1024ccaad5caec98f3294c9b49481295e40df4894205822051a8a6714860830a6c10a84d0a91540b558645e2d2ba722929629c6567ea8d091aa1753511c60172aa4ebfef93837fb25d58d1d842dc53cf8e94222459d6619a58b47b8685d7c6d6cd36bbd0b83292b09958c0a7de91f51ea49ef7fdf182291d61bb60173e66602
2	outlook	\\x011896fb2eadd8b11180300c43d15558203e25b643bcff62342e10868382f64fa0a757cf398ae832b1e9fab268d0d6956c37200846b6896bb0b3d5652ea636aed69ebb0c2b50cce5f5d589c4c0bf6d98f9acc072106fb707edb3210f
\.
COPY public.revisions (series_key, revision, created_at, added, changed, withdrawn, kind, frequency, last_position, allow_future, import_id, received_at, known_on, restored_from, key_id, key_name) FROM stdin;
1	1	2026-12-21 02:59:53.1803+00	43	0	0	incident	day	677067	f	\N	\N	\N	\N	\N	\N
1	2	2026-12-21 02:59:53.21497+00	0	1	0	incident	day	677067	f	\N	\N	\N	\N	\N	\N
1	3	2026-12-21 02:59:53.242619+00	0	0	1	incident	day	677066	f	\N	\N	\N	\N	\N	\N
2	1	2026-12-21 02:59:53.955534+00	65	0	0	incident	day	675033	f	\N	\N	\N	\N	\N	\N
3	1	1854-09-02 00:00:00+00	1	0	0	incident	\N	677038	f	5c0c90b6e35ba9b7387e	2026-12-21 02:59:54.026596+00	677039	\N	\N	\N
3	2	1854-09-03 00:00:00+00	0	1	0	incident	\N	677038	f	5c0c90b6e35ba9b7387e	2026-12-21 02:59:54.026596+00	677040	\N	\N	\N
3	3	2026-12-21 02:59:54.07558+00	0	1	0	incident	\N	677038	f	\N	\N	677039	1	\N	\N
3	4	2026-12-21 02:59:54.091764+00	0	0	0	incident	\N	677038	t	\N	\N	677039	\N	\N	\N
\.
COPY public.runs (key, id, series_key, kind, request, planned, idempotency_key, revision, series_kind, frequency, related, status, attempts, progress, created_at, due_at, started_at, finished_at, engine_version, data_through, tables, warnings, error, signal, expected, excess, worker_id, keep, key_id, key_name) FROM stdin;
1	af8a3f4f81a669c0a32f	1	forecast	{"kind": "forecast", "horizon": 7}	f	\N	3	incident	day	{}	succeeded	1	1	2026-12-21 02:59:53.266239+00	2026-12-21 02:59:53.266217+00	2026-12-21 02:59:53.819815+00	2026-12-21 02:59:53.862658+00	0.2.0	677066	["cleaning", "scores", "hindcasts", "waves", "wave_forecast", "forecast", "nowcast", "outlook"]	\\x01b44341648b8e2673fed79c8ed3bf16a6549b0046243fa441d39cfcf278b4a203c3d396a6aa0a4989792990c9ddfcbc9c4a0553735594e513e60ad04e0e7a88e82938e6e4e4972ba4e51721cdc36496281467e4971763775d6c2c00	\N	\N	5	-1.2649110640673518	8095c04baf70	f	\N	\N
2	2c88b436db4b22afb5a6	2	fit	{"kind": "fit", "models": ["gompertz"]}	t	\N	1	incident	day	{}	succeeded	1	1	2026-12-21 02:59:53.974393+00	2026-12-21 02:59:53.952715+00	2026-12-21 02:59:53.99583+00	2026-12-21 02:59:55.711336+00	0.2.0	675033	["parameters", "inflections", "weights", "fitted", "growth", "waves", "diagnostics", "forecast"]	\\x014746d9f18b8ea6c3606628c6785f7a4e31d2501f22910fdf91ccd85800	\N	\N	20.09	\N	8095c04baf70	f	\N	\N
3	43746ab1148532906787	2	forecast	{"kind": "forecast"}	f	\N	1	incident	day	{}	queued	0	0	2026-12-21 03:00:00.089493+00	2026-12-21 03:00:00.089475+00	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	f	\N	\N
\.
COPY public.series (key, id, kind, name, unit, tags, plan, declared_frequency, source_key, created_at, updated_at, revision, frequency, dated, points, paths, first_position, last_position, last_value, allow_future, import_id, threshold, code) FROM stdin;
1	soho	incident	Sōho	\N	["london"]	[]	\N	\N	2026-12-21 02:59:53.130805+00	2026-12-21 02:59:53.244786+00	3	day	t	42	1	677025	677066	2	f	\N	\N	\N
2	england	incident	\N	\N	[]	[{"kind": "fit", "models": ["gompertz"]}]	\N	\N	2026-12-21 02:59:53.929579+00	2026-12-21 02:59:53.971415+00	1	day	t	65	1	674969	675033	7	f	\N	\N	\N
3	hill	incident	\N	\N	[]	[]	\N	["Hill"]	2026-12-21 02:59:54.023437+00	2026-12-21 02:59:54.092508+00	4	\N	t	1	1	677038	677038	3	t	5c0c90b6e35ba9b7387e	4.5	H1
\.
COPY public.series_tags (series_key, tag) FROM stdin;
1	london
\.
COPY public.workers (id, state, alive_until) FROM stdin;
\.
SELECT pg_catalog.setval('public.deletions_key_seq', 1, false);
SELECT pg_catalog.setval('public.procrastinate_events_id_seq', 3, true);
SELECT pg_catalog.setval('public.procrastinate_jobs_id_seq', 3, true);
SELECT pg_catalog.setval('public.procrastinate_periodic_defers_id_seq', 1, false);
SELECT pg_catalog.setval('public.procrastinate_workers_id_seq', 1, false);
SELECT pg_catalog.setval('public.runs_key_seq', 3, true);
SELECT pg_catalog.setval('public.series_key_seq', 3, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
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
