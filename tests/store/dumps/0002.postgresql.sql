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
f24c2600	ea49bfccc3602ff165645023a789d44d457ec3eb0a77b1c3967cf5dc88c50ec4	write	\N	2026-12-20 07:12:23.903014+00	\N	\N	\N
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
5	3	deferred	2026-12-20 07:12:18.773689+00
\.
COPY public.procrastinate_jobs (id, queue_name, task_name, priority, lock, queueing_lock, args, status, scheduled_at, attempts, abort_requested, worker_id) FROM stdin;
3	ogive.submitted	ogive.run	1	\N	\N	{"key": 3}	todo	\N	0	f	\N
\.
COPY public.procrastinate_periodic_defers (id, task_name, defer_timestamp, job_id, periodic_id) FROM stdin;
\.
COPY public.procrastinate_workers (id, last_heartbeat) FROM stdin;
\.
COPY public.results (run_key, name, body) FROM stdin;
1	cleaning	\\x785eab56cacd4f49cd51b28a8ed5512a8150298925a91056516a417e51496a0a84575a0c6315a52616e7e741d8a9150539897989259910815a003af21adf
1	scores	\\x785e6d8ed16ac3300c45ff25cf4258b22dc7fb955142ba8950e62425c95ac6d8bf57f6608cb11771a57324f4d9cdebab96eee9b9d365d7f95cb4837fe309ba63dc263daa7b577d2b1f86ff06b3f643afe62cefa50001db64b13641006f799b77b53638c11e7c0c6840120643f35809a7841e38f6e8c03b8fae916b457d1464436cab24428ddd2f7bdd72bd21ca0123304bbbb769198fcb4d876f85507c06424f760339b76f7e294359a7a65122d35ca86e4866bdac37ddc64987e84c7048813338e468a5bef0c3736c3c260a862a169174fa7a00d8e96336
1	hindcasts	\\x785ea550d16e83300cfc179ed3c90e0924fb956aaaa8b02a342808d8aaa9dabfcf17cad44a439ab6071fb639df39be665d5f4b9b3def33394fd21d5bc9ccbfd31793cdd5789219ba1791d7f6437fff2551a57e6c4ecd194a1cbcdb51dc112be1e7226c15ecb70a6be132cd32a8071b6bbe03cfd09ee5273236ac90fb159cbd8112eb6a96871d7f6dbe55c4c70297384e32be4bad3e8eb14aa41552b9f496507a277553e170a96f0b85a2748ac1020b34dc6d44e96d7f91f1e00903783183e41c5297e78a790919b8b934f0360ceb4062953807d3f2299232334c98527e6f133d0e0bbde4040c504e9b6ad09d43e27244db13f4f23224412a097b1584c598190533463fbf005830b072
1	waves	\\x785eab562a4f2c4b55b28a368cd5512a2e492c2a01b2950c2d4c4d740d2c740d2d9580c205a989d908514b5d031390686a5e0ab2a0115869716615c8303343733d0320372d332fb3382315a4b0a4a8341566453cc81243b00a90d9102e4407d05430d7c408c8ad050061662c45
1	wave_forecast	\\x785e8590e16ac3201485dfc5dfa6681a8dd9ab8c2297e67693a5264dcc423bf6eebbd791353068118ec877ce55cf97b8cc10534857f1f22a463c438821be0929a67043da06840f7190e28c6d8048265def94b4fb8ab428f54e11ebfa05476f14d13dc3526de03c0c2bac1dd3c6fc8b368628876c9e5e946e13cdd01acb37d6da6936e82a1b8eef108fe8f98dd8e6118db372a3e4497def97d022e134ce28b39ca09b90e0029f0cb4a445c7a9f72718f9badf5fdef5af01df42e2489cbb4e6611da99aa504da11c17b596f1d4b816f3d4b876f4c8a8ef131f1ab51187ef1f7f658f88
1	forecast	\\x785eed57db6ee32010fd173fd30a30c6a6bf1245919bb095b58eb39b5bb5aafaefcb992129ebd87156daaef2d087190fcce130c03024b3b76cbd59f9367bca7cb7f3ebe7d66722dbd7db17bf0f7d4db76c56bedb87bed61f7dbbcb9e66f2514a25a00b6832359950682a181a022387c030101824501602a384c0a820301c840cea77d4e60ee7e622fb79a8bb7dd37a448490c488ccc597f7d3bd8abc6ac033edd5676f2a71dc84371ff49ec490570f78d057fce1c537b52d79f3c473b2f175676f5f0c38981a26a48812284505928adc6842cad8ede24861d88f36fa15054dbc806b28a525af1c5372376d07ac1c9b6380d78e77af044d81d80de9a2a47510b1b6701a8551f370ad969bf6b0eec2a57acbc2fd9f195a13ad8442c3040611234861681fb255bdf7019ba9aa300fd23de432940b6a28f92055dad069234f1b266d1469c366618ead5f8632b4d8fab6de3747bf786d70f1d5a3cd9db8417f302c3747bfad5ffcc21554cb8a52a12eddf8c10ed56df3bc0d4b5e2d365d0868b9d9ae02d3b7badd7971839ebfbf8beb457779581f7899775e76ad422adca091eefdbe317dc758e4fc85bec00ea282e6a2318ec5854ff408b687123696820946a046b083a8a0d55f60b9d00c60fb8c09f622d23e2a682ef0e3a814cbe57e1c7b660c9a2bf4141675cfea533e107600c58c8cad22f692314551e9cf4ffbcbd84b467a33307bc0c67db8cea889298f317c9c4c0f45ebc8a91ff59cb0cc78c9c52862b271cfd2e8b086a0691ca3f0248852c6b5c595124b4e2b29688425768711d5094bef96a507c716c45e614429d153d27ccec5b3706895122b514ad28b684ba095ab40ad35bda4213204fdf5ac4d7dfecbb3f6eafdf7f6d79d3f6992126c4c73aa720163cd1793351720be26f1b290e6a4e56ba9221133e1671d3e8c8b1517570f6c3ca0626e55c5f92cb36957c13f90da03c97b4bba5d4fa58904993e7cffa3c1f9dff9e9c772f88f349fd4988ec74b9a4f9cf52943f8bce37f093c1240235f06ce9c7264a8607dee99cf7f0391fcb551
1	nowcast	\\x785eed545d6fdb300cfc2f7a56038992fc91bf1204839768ab51c7c96ca74551f4bf4f47772b5dbb5bf6b222401f4c9bb4ce3a9fc8db3ca9c3711f1bb556b1ede3e16b13955643d57d8f43aad5edaedec77648b526dec7a657eb8d591963b5599565b9d5eac7b96a87ba8978b3b194af8cce33049b820f2938d41c2124a8269f822d10f0166bad7b79401577bc6040ba8061dc42feeb9eaeadfed0dd9312bb63733eb449872795a4dbf0f72d6f000ae39e2596330e0489d1f82cd322de1808fe1102828060e60e88f14780704038fe4320c6df04c201e181f02c026ba3f6d5101329658be06f4c7963281de9efc4c9c4cb24c82493492e934226a548ac91899589646025032b1958c9c04a065632b09281950c483220c9802403920c483220c9802403920c4832a05225d1bb783a7643dca31b3eb037b5ea6fab0ec78f9dffe3b57dd6ea5bddf5c3977e8827b54e823deb3f1bceee7c3837d550dfa37a89e590e1992a58cf0089bcc1f69e87c1e71022188eac6fc040e810207dc8205be0530905d74b5e59a292f17732c34760c68a8c7c2496d74c22af7f897c8e98ff644fd7c2f4d3ca5e934f2b9b5bd9b5f4f135d9de438c77cda3baccf23c0f20eb363eb1bd2c55e7a33c0e2b0f17947a6fa4262d38699a49a3bd6d8d250eef1ec34c26f73795e2a9865017ca44867d853b2247abe1897d78a93e978a178cbec6ce952d4b35719f895f4ce6cbcda66889c5bf88b5fd094fb3871e
1	outlook	\\x785e6dd0db4ec4201006e057315cbb1bea6e9bd65731864ce958c9ce0e84838d31bebb039e9ae8edc7cf3f036f2a435c31abfb07b5215ee8553ddeaa88c1c78c8be874d402d65f03e15e0246e717835c4975637f3e74faa0877afd8a8b03161f5a94fc86d1f45ae0d4a084f00ddd7917997a11bd8b34183f2f59cf8bcbce3390e0135042d1c545b455eb16852d21c4ba827d06b668a24b8ed7d67a1aee6a6f2a40a68d13e542f4836de42f7e35c0ec5fd0b4c49fb38070695fa28fd338886f1059e6a5ba0cfb6c66cc599e91256e6648488ef146861b591a391b2bdd1156ac1ba7faa125997dc7bfd1f70ffa989398
2	parameters	\\x785ea550cb6edc300cfc179f0541a4f8cc2fe413821c5cac766b609d35bc0e1224e8bf97721ba0876d102007918286331ccdfb305f0eed3cdc3d0ca7cbbcb4757b1bd2b7af8f6958c6759cdbd6d62e7d1fe01a679ba28ce7e5e718fd47db7a3b8df3dcfb753acd23766abb6ed33c6e2d9800aa99c9408d8a1854492517723224aac008a6e094c0b3bb7855e20094d9d20d2a66313703b798a9ceaab7d5c84b56752228042c481caeaebb1fcd08d51d55b5b0c58eae5080415c041c5ddd6be9afd505995c8cc1ab284aba4d661682708961b512e27f04cd3290b0b956b1c03d2c9d2f2f7bbe004459c8f6df0813400f041135967e6098d98aeff27f672a73c6feb5e765f9a383409975cf98518a6bc2928dbc27fc8161b65289fe9951c45c3174a6437bdaa6e3d40e21b6adcf2d7d5a82719c5ef7e1e378beb6f485faf8eb37a3f9b44c
2	inflections	\\x785e7551db6ae33010fd173fcb62aed24c7fa5846062a5189c38b8ceeeb2a5ff5e29bde5a1052174a4399719bd74a7652c73f7f0d83d2da74b59b7ff5df8f1b80bdd6599ce5b2b3d0dfff6c3e150e6b20edbb49c6bdd743ecee5f001dafb58eede2bb91121aa64e4e400d990d453408feec9398b924856b5c01e455266031044b654d9e3b095e68c26de03d6556d3e01c117a01eece6b69f97bf65ad941e222585dc9c8828a7c039aa4b53ddf6d7cbe556859155590241ac3a2e41ea0d887c587fa9351beb917abe0f807e1f20b70037d6a7fa2fb1bf01f5088df56798afad4fd3689ed58c98118d7210e688ae39a9916431e160c031799d2339b033e72ab0becf093122e5ac90a44e55503d1046a93dd6f89a00914c036a95043675a6fa099a5abbd358cedb749cca58758ec3fc5cc2b65edfb7ddeb1b3fd99090
2	weights	\\x785e3590db4ec4300c44ff25cf50f912e7c2afacf621ea46a5dab6416d0a12887fc7aec4db4c8ead99f8c7aded5117f77673535b3feadebfddfdc51dbdf4f3b0d7f634bfa90ca2e2a9c2dbc0515531784a0393b0f712430ac95031947d1e380847f6294680a8645faf2da20185c59307cec0f142a400869c85301106483e1107254b9b96d9625f29d300411063d030ccd6a3cca32251820cc4c228c4c96a28f94731870c981366105bd20ff772e581baaf3a4fef5d2d5eb6ec4654acd7888a76f6b1add6dc8d6dfbacfb541f7694bd96a3d965b67359eebf7fae73592d
2	fitted	\\x785eed55d16edb300cfc173fd3807892653bbf52e421ab952140b31489db8715f9f791d2d61c3a202f03360c28dcaa3a9291ef788cfad61d4f4b79ea360fddd7d3f1b99cd7ef9d7c6e3fb7fff1762bddda6ddebaa53c1e8ebba74bb709d22d87fdbe9ccbb7c76218d29dcbe5b0bcec6cf2f75652a4bbace5d9520f2ae1df3edbabb1ddadc5bf933aa5b90f6a3f26f01d80416490180c0c328391c1c46026a08101335066a0cc40998132036506ca0c94192833003300330033003300330033003300330033003388cc20de18a0274bc096802d015b02b6046c09d812b025604bc096802d015b02b6046c09d812b025604bc096802d015b02b6046c09d812b025604bc096802d015b12b9d7066eef89dcebc8bd8edcebe8bdb65be1f4e552ceaf65f983cb214a9659fa24bd8a665b936890de42d143161f3c1baccc83838c0e474fc3ea74b6d4588ba215437a58a0cfb6538f263f6194e8efb0a32da1566abf93673d6fa7da7e6ae706f1dbaabd1a5e9dfc406d77c8feb0ae1fb5a60f5a873b5a670d98ece83840e314645055640f609ef3683ae6394515273f4bedc358bb938d6116a7ebabcabbd2d444ba2257e91ad5111ce526dc44789f7c717d96abd9d83e6a30b792f6785b7f75cef6d175df04dd531eb8703dbf90f0df6ee4bffd5415f53fc03d05e98e77aa43b4def6318ec12c8b98c26450434e61ac13abbefa5c99433eb7ea233b8a0fac0fe120cd2e9f2b9f3277cc917b55d7dafbdaf99af6216886b5dae456fa21adaad6d7bfedf3d1d33f836d84b7d7eb0f3206a35c
2	growth	\\x785e6d90eb6ec3200c85df85df806c730b7b95a9aa9042ab48c9924564bd4c7bf719b4b69bba3f08f31d1f1ff329a6b9cfa3787915c7795af25aae423eae3b29deb7f4568672a992311d994ee9bc5f53c995167e56a009891c441f1d2274de1b895147ae4db08eac0dce75acee6b17fb60673b85a40cb21d1751012a8266b81fe7535eab2d6a7021362b220abed16d591a05ed8db1461268ee8ff6c7fddefd9801bf6660ac339af0667467f0270c56e1471ab71af8df0d09b535bc97b55c227ac70d4fd9399ef71e2a7b4a4e9a8c0981d1d067fee3c3907be665ddb2acc7eeeb1bd8256cc6
2	waves	\\x785eab562a4f2c4b55b28a368cd5512a2e492c2a01b2950c2d4c2c750d0c814809285c909a980d14cd2bcdc901f252f352109ce2cc2ab0660373433d03203f2d332fb3382315a4222d31a7381566683cc85888129069602ec23c04b7160067452d90
2	diagnostics	\\x785eed544b6fd43010fe2b564e20b991c7afd8bd72e08eb855d5caec7a77439d78653b0b05f1df193b453d7411205155481c32f379de338ee76b37c59d0fddf54d7788d3c9a7f2a5a3ffe1b3c25bda159f4b9db9dbee51f377e9e9d9d96edcdef9fbcd7e09c1273c878fcb7cd87c889f11dfc530c5434cf1bcc9d398e678ae066308a3dfc794bbc7396c423c6c823bd47954767d03945341255554d3811a6a29300a408153101424fda501ab8219eb5a0960e85c5c197319b79880f546094e59af8d695c8135e8d50b21ad450e52890139638c6b6135bd421937a201ce191a576034542e0418db80525a34200da806400e4dc5b5a9895ade1a4c2add0c800dab010c9cb568a0b832353770259b84596e8696910168bb2265ac6e8e6cd06af5649263050db1c12a58a318185a4d0c3460fdb2c7f0383081c5e8daaa61adb21fdc281006e775da9c5d583c4eeb718e2f4fda9530ec4052d103487fc54515f2f5deaa12140e1470180695b276e272f63b6c64ef42f6f4292d6979429e5afd8c5ef2fe7372396e7d12e334d61d81bf901440ff6976e9462bc136cf3ee13aa98d5ed0bf18e9de1f3d493e8fbb05ef84b8e449db237176e9bec725f626a6e44393903193e0f7858c3329e8e653c245578d6a90f5d422ccb1e09726177e4b89ebd1a5b11ca74cf23216e2c8db87cd49b64b3a7bf2ea1d27acb756c06b4a3ea12539b8697264f62ea1029f3dfae4e24fc4cd3be2c2e9f8a01bacedbbdb6fdf0160c16c73
2	forecast	\\x785eed99eb6e1c371285df657e4f1acd7b33af62080baf3d088c95e45ca40449e077dfef1c32d28ca5b56c4572bc8004342f3d64dd58553cd57af5e7eee2fddbc3f9eefbdde1f297c3c5bfcf0fbbfdeeeaf5cf3f1cae78f7e6fae2fafcf5d5bb5ff5f6fcf0ebe1fc97ddf7afd6655dc35e6d51eb61f4508da64183a84783a44783ac47033f6aaa1e0d9a1e0d363d1a743d1ef87df77cbce8fd6cbffbe9faf5e5d5bbf383247a15d6169675ff7cddd9fe85c7e776cfc9a3d792344a8cda13316a7dad1ae525e54d836da955832d2cc17d5a72fe7bcca060d2156e1ef4a5af59b4f352dd57054258fbfa285e256f41a34cc8891c3a140fd02149bbad2c32dcd697557d9faf7b5962fa52766529a90f266d8ba29ac80083c960da9724717a5aaafb8252eafbf205a7969762f38b4db10e7109d356b10d36553d6c92c9b725482ed864d886352db13fcc2e721476aa86b4da0f9fd5f48bd2d5309ae946a5267a4eb189be9397f904f3d3197e825f5ce23abd00238a3049cf06c20bba7b5c6f72ca3e9ebae4a9514f8393de8b9334e607d67f82635e36492a778bc12ae565b8dd3654c40fb6e907d57dbf514927c8ce2598615f147821441cf83e865119da36dca219c469bb3a198469c3628262b48a6e9cfcaa8fce0ac5c147f28450b80406bfcce19b053e3e02b62ccdacb0629bee37e2b62fd68d1deeb745ee2a5e59b457bc74f2121dfeb0927a1d8bfa6dd9c2e029ed45f976d0a76b249c533d6bc522e91e0cf2c0e4732222ed21c5e7c7ba65d379a19602416ad98302e7a279448411f528b38a8406d567274b9a551ddae11b0e367c6378ddea2c15567c68b2924561a558142bb998b4ca122d424e5d4191c191a3b6d5f2cc76450b94881ce458719b2e184d5fc970f0b167603d89653ee6b72dca7052a94bc558879523a73032cd8691ac58d395efe3b23ed90b755c4a2a237ad50fbdcd48f3300492ed6cd3988437ac91d7a5d59e1612024433c4f786cf05a2403d1a9b63132eb16314736ce3d4020e650e755086d3301d16d2ba88374c465a9e869f8544500e7ed8d62755a609db8cdee8bc75cb47778ffa32de47e324f3b13c71648390904f2684914d9f30b17ecf24716b287f1b94e9ed0b69841187d4adc1cc501c8efcd4fe668dcaa084ad6cd394262724569f57bb79c879844ede963839f62123b63205dc2d3a41b0c2c7ad44a1be8d084853c2344f2f1bddd193532571aef3fd3682b3a0813a0476beb15fd9df26638ce585f897fd9cd3b0caa98c10c4480ead3c558241b40a7d649a5214b9a1209fe4aac11763a8caed6688f575dba8b70d621f2b61e0f779da1a06ca3eb29119150432e5bffa664610f6cf7ff5644c512589d9697cc8d340963b8d6d793a19622b9f8632a39dde37408dc347ebf0e99bbe4d73909fdd6deec825835b9e59e2e31eb23e3e9943e2ddf458cbe2ae4ee741f7c89d4eb7d64d179588ce00ea6fde9f5f5f5c02d3ffdc5153bc42ff755f9b9a4d8dee01a8d2e826c12a34498d68621d1aed68dad1b4432918b26f5f5f1d20b78379ff6e4ddfad8d1ae566b21d4ffad124acc793703c89c793743cc9c793723ca9c7936309c2b104e15882b8ee6c95cbc3bfcedfff76f81925bef26d3a985ffff8e33fc0fcc387fda76bce77976fdebd3d5c5e7de315a73cf6110fc177cfdbcf795e763ef4bcec7ce879869d711568e32ee276583a30896b8ceb52f54bdb27a3e6a41b8ca4d236da5636682563f95b2a9d7b4a7b288212c8a4ef4109ece7ca866255954752a16d425a344005eeed55bfb55504f5b3c2df04b9db231452cfda0664239391a9b88f4010a0468333c2bd2b2508ecddb41320a20e34552a0309c866499a907600ac605a6a31230fc380682035aaaaec1b3c197f0c309b4db5f8cace13ac45c16de927e15d6479031c929692d2843b21d77c257723b781a236a53795277a2d2d184a7b3624c9b5b91eb256c549b8bab2e9cad3e025009850396764198168589331d04e6d55ab951ca150023b94dff559c49a8810991c123a2cce690f50259782c00042003d1df0a6e244a02fefa3ee05a127bfb0a06c18624b9b2e00c71b60192440ba6ce0b0bc0db88817004779418b2d93180a0177b5403e5e34958669286698071d1c3119bf0bcb322e1e571d012d2226d7d2e02a5c0b0c57d4e05a0051bda6e8a8226ab193cb702132ad4f5a9337ad698cab0934c146a1a76d5fa20a12dab82fbe498acd59309274cfc6d45951a276f52acc440b7e642d976a3148a5e5488a91705d65735a6c5eb0cfbeda7fc063d21d6c89a71459428cb5ab0975167d99d9570b5a255075b108ec626fb36d0159d46bc25b9b6016d7659b825617af22d4c49220b2cc8280d978ad690c393653a1ea3b4d1248e34cc00cdd2d442960090d810711159a28624d95508d94d9cdcf2e7d54f46e7a41e5a822beec2902111d5cd988d8ec426fd50950ba3942c1142fd8f2b3b0e5dd94fde8b47d8a1bef127d2ce10731e16f87c37fce7fffff4084b737e52347fe943b268a2c921715b66a607d2ed12d167c3b716da8308cf35649fe8058bd8ddb423fe92be899d3389985a46e224af1581f2cee59f545a0cfb59a7567497d2b60a6e497953337d5c3c95f57488041ecc8a1645552a01652f812c3459f679815873d096b9594d5c9d961af59536ddb54484b1fa76c7dac53c6e52df74c6f639f625e714e1ab827ce4724df1fab27d1754f3c9c98e3d4a38f7f3af1c91fde5fb0e2ea8f639f7ce07f63f63a8d3cb07bdd78d474a63b1e74a7127bea4ebe71cfeb27ed9e88c7f3fc53e6e9ff73f1acc5b2f87dedafa5ffc0b7c4affe69efe3af5e2f5fbfbe2a427930b77ef21bd06332ebbc5fbff439fb5f55ef83cf37b5f33198ecb98aca67a9d69ea3b47a2958be9974f009f8ff3792c16db89c8c4e31f729783e05c11f21dd136cfb84f8f5c387b3ff0228e6baad
2	outlook	\\x785e65d0d14ec3300c05d05f41796655b7b663ddafa029328935a2654ee424ab10e2df71b201035e4f6eec2bbfab0c7cc4acf6cf6a413cf9377578548c3170462b3af55d2f62c2397afc4511d905ab91aaa9f56e9c57fdb05a0f75c019ad0312df487616f06141d6532f3476d350a9c4f845c3d46d77dfa97912baeeb8661a6c9fbacdd89a9075d905022f9ab9a0a0758ca662ad52c87804ae3dcc2b9041cd2e393aca1b15efebd854c0ebb6ed2fb68d3f781b002fe182ba25febd458453bbcb8d1760926da9563181193dc8dd3432074e0f77f575206d0a5fb0364df59a25e9fbdfeaf0f1098de28c4a
\.
COPY public.revisions (series_key, revision, created_at, added, changed, withdrawn, kind, frequency, last_position, allow_future, import_id, received_at, known_on, restored_from, key_id, key_name) FROM stdin;
1	1	2026-12-20 07:12:01.689859+00	43	0	0	incident	day	677067	f	\N	\N	\N	\N	\N	\N
1	2	2026-12-20 07:12:01.785368+00	0	1	0	incident	day	677067	f	\N	\N	\N	\N	\N	\N
1	3	2026-12-20 07:12:01.865083+00	0	0	1	incident	day	677066	f	\N	\N	\N	\N	\N	\N
2	1	2026-12-20 07:12:03.55171+00	65	0	0	incident	day	675033	f	\N	\N	\N	\N	\N	\N
3	1	1854-09-02 00:00:00+00	1	0	0	incident	\N	677038	f	d1d7307e99709f536927	2026-12-20 07:12:03.65604+00	677039	\N	\N	\N
3	2	1854-09-03 00:00:00+00	0	1	0	incident	\N	677038	f	d1d7307e99709f536927	2026-12-20 07:12:03.65604+00	677040	\N	\N	\N
3	3	2026-12-20 07:12:03.752934+00	0	1	0	incident	\N	677038	f	\N	\N	677039	1	\N	\N
3	4	2026-12-20 07:12:03.82748+00	0	0	0	incident	\N	677038	t	\N	\N	677039	\N	\N	\N
\.
COPY public.runs (key, id, series_key, kind, request, planned, idempotency_key, revision, series_kind, frequency, related, status, attempts, progress, created_at, due_at, started_at, finished_at, engine_version, data_through, tables, warnings, error, signal, expected, excess, worker_id, keep, key_id, key_name) FROM stdin;
1	27e2d9dc79e0b8e32a6c	1	forecast	{"kind": "forecast", "horizon": 7}	f	\N	3	incident	day	{}	succeeded	1	1	2026-12-20 07:12:01.97579+00	2026-12-20 07:12:01.975732+00	2026-12-20 07:12:03.237408+00	2026-12-20 07:12:03.466309+00	0.2.0	677066	["cleaning", "scores", "hindcasts", "waves", "wave_forecast", "forecast", "nowcast", "outlook"]	\\x785e6d90414b03311085ffca63a1b765a1602df6e6d19b50c183c892ddbc6d02d94432698b88ffddc9567b28de8679336fe67b6f5fcd982c9b5d1353e90796c2dc1767623f1861f0914ddbcc1431873af4e28860a4608b29658e5a0ad284e2bc40983d05d65ba819069aa20231052dfeec5a9c9d1f1d323f5497654075aae7e40fc74cd9a9a61d7f225e9ff65877f7777589996a19d2196be8b1cbab1d9e83894871f1194cb4d22ec77f3b2533daae222864500046e13c0436dfed955c3d7b65612cfd984ecc15f516fa61b35aece118acba874f6cb6ab0bfa3592742c63d2bd9b443a3c86fab72686595343cd17be405c3acbffdfbdff002cd98d11	\N	\N	6	-0.9486832980505138	04e1461cdcbe	f	\N	\N
2	96004d540cc4122fa76a	2	fit	{"kind": "fit", "models": ["gompertz"]}	t	\N	1	incident	day	{}	succeeded	1	1	2026-12-20 07:12:03.567592+00	2026-12-20 07:12:03.567552+00	2026-12-20 07:12:03.619613+00	2026-12-20 07:12:09.770725+00	0.2.0	675033	["parameters", "inflections", "weights", "fitted", "growth", "waves", "diagnostics", "forecast"]	\\x785e658fc152c3300c447f45e373a61fc0779413c3644cbc4e4d5c2923396d81e9bfa324070a9cec59ad566f5fbec22009e1c91f55d4d8907aa88a5ae8c21966715ca7c7136897292ae8c7dc9109359f166ed04bacbba18910475fb81ee8d940917461924c53e14463b5c31aef97ab878f729ea1ed33dcbb071c4ea515e1587be17e58f482bf449e3babbc63587d4627a98984eb0795bc2119b4c068026673a24dcba539356d79d651741a978bd29b7f7776c90dfcabc15168ae91b700c6add115987c7bf9d72c8b6288d61eeaf152ebfdf51bad9a8029	\N	\N	20.09	\N	04e1461cdcbe	f	\N	\N
3	16717152f73cbb04d7ff	2	forecast	{"kind": "forecast"}	f	\N	1	incident	day	{}	queued	0	0	2026-12-20 07:12:18.786352+00	2026-12-20 07:12:18.786311+00	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N	f	\N	\N
\.
COPY public.series (key, id, kind, name, unit, tags, plan, declared_frequency, source_key, created_at, updated_at, revision, frequency, dated, points, paths, first_position, last_position, last_value, allow_future, import_id, threshold, code) FROM stdin;
1	soho	incident	Sōho	\N	["london"]	[]	\N	\N	2026-12-20 07:12:01.547471+00	2026-12-20 07:12:01.887476+00	3	day	t	42	1	677025	677066	2	f	\N	\N	\N
2	england	incident	\N	\N	[]	[{"kind": "fit", "models": ["gompertz"]}]	\N	\N	2026-12-20 07:12:03.533101+00	2026-12-20 07:12:03.555532+00	1	day	t	65	1	674969	675033	7	f	\N	\N	\N
3	hill	incident	\N	\N	[]	[]	\N	["Hill"]	2026-12-20 07:12:03.643655+00	2026-12-20 07:12:03.832266+00	4	\N	t	1	1	677038	677038	3	t	d1d7307e99709f536927	4.5	H1
\.
COPY public.series_tags (series_key, tag) FROM stdin;
1	london
\.
COPY public.workers (id, state, alive_until) FROM stdin;
\.
SELECT pg_catalog.setval('public.deletions_key_seq', 1, false);
SELECT pg_catalog.setval('public.procrastinate_events_id_seq', 5, true);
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
