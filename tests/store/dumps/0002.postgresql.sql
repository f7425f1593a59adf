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
    revoked_at timestamp with time zone
);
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
    restored_from integer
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
    excess double precision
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
ALTER TABLE ONLY public.procrastinate_events ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_events_id_seq'::regclass);
ALTER TABLE ONLY public.procrastinate_jobs ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_jobs_id_seq'::regclass);
ALTER TABLE ONLY public.procrastinate_periodic_defers ALTER COLUMN id SET DEFAULT nextval('public.procrastinate_periodic_defers_id_seq'::regclass);
ALTER TABLE ONLY public.runs ALTER COLUMN key SET DEFAULT nextval('public.runs_key_seq'::regclass);
ALTER TABLE ONLY public.series ALTER COLUMN key SET DEFAULT nextval('public.series_key_seq'::regclass);
COPY public.alembic_version (version_num) FROM stdin;
0002
\.
COPY public.api_keys (id, digest, scope, name, created_at, revoked_at) FROM stdin;
9d695e73	c469a84f43ebd86959f0f37c52b4ae4d89c8affcdc0ed176b9727e730e624230	write	\N	2026-12-20 06:50:02.004163+00	\N
\.
COPY public.latest (series_key, name, run_key, standing, revision, data_through, preferred) FROM stdin;
1	cleaning	1	2	3	677066	f
1	forecast	1	2	3	677066	t
1	hindcasts	1	2	3	677066	f
1	outlook	1	2	3	677066	t
1	scores	1	2	3	677066	f
2	diagnostics	2	2	1	675033	f
2	fitted	2	2	1	675033	f
2	forecast	2	2	1	675033	f
2	inflections	2	2	1	675033	f
2	outlook	2	2	1	675033	f
2	parameters	2	2	1	675033	f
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
5	3	deferred	2026-12-20 06:49:54.627216+00
\.
COPY public.procrastinate_jobs (id, queue_name, task_name, priority, lock, queueing_lock, args, status, scheduled_at, attempts, abort_requested, worker_id) FROM stdin;
3	ogive	ogive.run	1	\N	\N	{"key": 3}	todo	\N	0	f	\N
\.
COPY public.procrastinate_periodic_defers (id, task_name, defer_timestamp, job_id, periodic_id) FROM stdin;
\.
COPY public.procrastinate_workers (id, last_heartbeat) FROM stdin;
\.
COPY public.results (run_key, name, body) FROM stdin;
1	cleaning	\\x785eab56cacd4f49cd51b28a8ed5512a8150298925a91056516a417e51496a0a84575a0c6315a52616e7e741d8a9150539897989259910815a003af21adf
1	scores	\\x785e6d8ed16ac3300c45ffc5cf42d88a2dc7fb955182b78a506a2725495bc6d8bf4f4ea10fa52fe24ae708eeafa9f3518af9f83432ad52bf8a18781b0f60b6bc8cb235f72e722e3f8a5f835aeb261775a66b29e080f432e91ac143a779a9abe8dac5807af056a777115951cd8d50e83101f98804143db6a79a2f0d4566b4405d7b72beb76895dd4f6bfbb28c1db8e4300011ef649192b7d34d8687e2904915a4a4ad90faf4a20c651e77cd4556cd52af537baaf63ddf64c9a30cc1aa61d1794a6091023c3a3c790a3b0fd179450d33733cfcfd0332ed6368
1	hindcasts	\\x785ea550d16ac3300cfc173fbbc372ec24deaf8c5252224a58d284245b1965ff3e9dd28c161618db8365c93adde97c355d5f736b9e5f0c9f27ee8e2d1bfbef746fcd5c8d279ec17b617e6d3fa4fd974498fab1393567305119c3cea59d2301fc5c945b05c5adc27ba84c330fa241d6dbef031bf2e6e9c9595fae218b6b08fe16045857333fecf86bf1ad223d16f889e3c4e33bd7a21308ab24b7062d97b7e508bce3baa9f07194a389469e01526485c488a0161678db5f783c442703370e1b08d6b3a48eb3952428fc6d1856b8b642409f0884947b453b0c265d2dbfd348114be11547a105522c84dbdd0928d6abb3a0dc91bc2ac90fc0568c6a3a61b694e1fde717fccaaf99
1	forecast	\\x785eed56616f9b3010fd2f7c762a8c8dc1fd2b511451e25568846c84a49aaafef7f9dd4146138720adaba2a91fee71f63d9f2ff6f92ecbd768bbdbb83a7a8c5cb377dba7da4522ea8af6d9757eae6aca6ae39acecfd5eee8ea7df4b88c1fe2580a600a2435211580a1849240a02808140d81420230102819044a0e816221a4d0bca5314f58bb12d1cf43d17455ed10114212576425beac776d956495014bd87aa6f7d6b10cac24681d444d5a355993d1cca0e39b9eace7e2bd8a9cacd006d1fd37850f5e8c2908a64cffcde1c4901953104c49fc205288683970ec966101fd5c7897b49e34d5c740e150e431c54201901ba915b6974ae398fc832a77f561dbf8e7f41af997bfd414374589451a6b34f6d3d8455310d1a6e89ce746324ff522b60b15fb424103192f62391e24e3811a0ff478908e0726f27bb4aef40568ddbabae8aaa35bbf5478f2f2c1244accc03f1ecaddd1b5c5b35bdb94aa589a4954a4991f9c5051574fadffc99bf5aef10195bb76e33d7d2beabd133370f5f626a6cb6d79d81ef867de79c13512a9300391cae773d7f0bfe5f263bc62b9c4bfe206591eb96a5ce7daf738e24eb08441f5f9582ed53393c800f792c5c8853ee0f11d0bc5fb3697598cdc2242ac338f1eb96184b863168aaa49b803cce3663d779a853a6d121be05eb2a8b5a033801b605147ea59b413ba00714fa77262d14e8a562bd2cde09759232f6c47e3f02cacce102771d90b4567889b515419ed61e13d1fee228525a30e96596a90382161e92c1345612963706a5f3dedd6e7537ada8b73dfeb5f77decf62caae69e48a3446ae258c9c9f8cfc5ef895f76f9d90df72ce1e7aa7bc1a090d57cc406212a5df266687925f7820af03993b27d7a6f3e84676dcbe79f7a3c2e5dff9d59ffe6f7f38f2655e434e03462e846729c12694cdd09553a6858ad5bfbdf2d56fe008b221
1	outlook	\\x785e6dd0dd4ac4301005e057915cbbd22eedb2ebab8884697aac61b393901f8b88efee24542de8ed979399937ca84c7141568f4f6a05aeee5d3ddfab88e063c62c7a79e8048cbf0587bd0444eb670daea4faf3381cfaeed09deaf51b664b2c3eb4a8f32ba21e3b81be4109e11bcebbc46514e8768906c3696bc0b3cdd63339c1177209a2b38d30556b89c2c681626d605e890d74b4c9f2d2a61efb639d9b0a39ddd6897271ee07dbca5fdc26d0e4dfa05be2cf59005ddb8f6cbc526459976a17f6594fc8595e9125ad274a70967127bbb57406676d6474a405b570aadf5992decff837faf90574309416
2	parameters	\\x785ea5904d8ed4400c85ef9275542affdb5c8123a05904757513a94347e98c408ce6eeb8c292809050143b29fbbdfaecb761795cda7df8f069b83d96b56dfb8f61fcefcf977158a76d5adadeb66efd318b5bbefb9c61baaf5fa6cc9fdbded36d5a969e9ff36d99b04bdb739f97696fa904302bc20ee65cd58174aca572b023338120b841f008512234c858b260223e9e48b1a8873b84670f85989dbb71d46216cc5019449125a99e078f15048a4033abe2794777a820a0a10a81611154fb2985a270a80b04a9a18ee7621165484a4c5462c43f18ba1760150f23f5ac4722dd1fdf8efd0230173da60857b7eac75c2a0c0049e112528f2521a289219886a0f625fda6c4225e03c96bfe895a9c7a9148e9c41535cf73e39c3cafebfa8b07818b9852cd051205ca31286a0d15a39c9ef2ba116b718e486344c6befdf14489c5b39d6bc5cafda1532f432c04064856158c3071e64bfbbacfd7b95d9269df5edbf8d7908aebfcfd68be4ef7671bff21bebcff04f2d2d16d
2	inflections	\\x785e7551db8adc300cfd973c3b46575beaaf946509136f09642643c8b4a5a5ff5e79ba3b9d87168c9190ce45d2cfe1bccd6d1d3e7d1ebe6ce76bdb8f1f43fa67f89286ebb65c8ede7a9ebebf4ea7535bdb3e1dcb7689bee5f2b6b6d37bd2eb737baa07b80321ab54e4e200d590d44b42cfeec5b98a924855b5c49e454a65031044b612e8793a5a5746131f01e385cc4742f0486804bbabbdaedbb7b60764844c45a114ab18018b5b1725a2aa95b016572a215ab3ba14340f651005bdb3dcaed73b0b66d6c0925285f05aab26821c921e16897a012d49b4818838b12b169577e70f33dda58d48233ffb477ff65fbbff3bea43fc3f53ff4d6844e8a8afd37aeb6b32cde655cd8819d1a82661cee85a8b1a4915134e069c8bc719c8819db906c1fe67cd881929668422711441f54498255610f6b5408c6c9a508312d8d499e2865afab8cbdc2ec7f2b6b439788efdd6d2e37bf9f51b1ef69d30
2	weights	\\x785e3590db4ec4300c44ff25cf50f912e7c2afacf621ea46a5dab6416d0a12887fc7aec4db4c8ead99f8c7aded5117f77673535b3feadebfddfdc51dbdf4f3b0d7f634bfa90ca2e2a9c2dbc0515531784a0393b0f712430ac95031947d1e380847f6294680a8645faf2da20185c59307cec0f142a400869c85301106483e1107254b9b96d9625f29d300411063d030ccd6a3cca32251820cc4c228c4c96a28f94731870c981366105bd20ff772e581baaf3a4fef5d2d5eb6ec4654acd7888a76f6b1add6dc8d6dfbacfb541f7694bd96a3d965b67359eebf7fae73592d
2	fitted	\\x785eed55d16edb300cfc173fd3807892653bbf52e421ab952140b31489db8715f9f791d2d61c3a202f03360c28dcaa3a9291ef788cfad61d4f4b79ea360fddd7d3f1b99cd7ef9d7c6e3fb7fff1762bddda6ddebaa53c1e8ebba74bb709d22d87fdbe9ccbb7c76218d29dcbe5b0bcec6cf2f75652a4bbace5d9520f2ae1df3edbabb1ddadc5bf933aa5b90f6a3f26f01d80416490180c0c328391c1c46026a08101335066a0cc40998132036506ca0c94192833003300330033003300330033003300330033003388cc20de18a0274bc096802d015b02b6046c09d812b025604bc096802d015b02b6046c09d812b025604bc096802d015b02b6046c09d812b025604bc096802d015b12b9d7066eef89dcebc8bd8edcebe8bdb65be1f4e552ceaf65f983cb214a9659fa24bd8a665b936890de42d143161f3c1baccc83838c0e474fc3ea74b6d4588ba215437a58a0cfb6538f263f6194e8efb0a32da1566abf93673d6fa7da7e6ae706f1dbaabd1a5e9dfc406d77c8feb0ae1fb5a60f5a873b5a670d98ece83840e314645055640f609ef3683ae6394515273f4bedc358bb938d6116a7ebabcabbd2d444ba2257e91ad5111ce526dc44789f7c717d96abd9d83e6a30b792f6785b7f75cef6d175df04dd531eb8703dbf90f0df6ee4bffd5415f53fc03d05e98e77aa43b4def6318ec12c8b98c26450434e61ac13abbefa5c99433eb7ea233b8a0fac0fe120cd2e9f2b9f3277cc917b55d7dafbdaf99af6216886b5dae456fa21adaad6d7bfedf3d1d33f836d84b7d7eb0f3206a35c
2	diagnostics	\\x785eed544b6fd43010fe2b564e20b991c7afd8bd72e08eb855d5caec7a77439d78653b0b05f1df193b453d7411205155481c32f379de338ee76b37c59d0fddf54d7788d3c9a7f2a5a3ffe1b3c25bda159f4b9db9dbee51f377e9e9d9d96edcdef9fbcd7e09c1273c878fcb7cd87c889f11dfc530c5434cf1bcc9d398e678ae066308a3dfc794bbc7396c423c6c823bd47954767d03945341255554d3811a6a29300a408153101424fda501ab8219eb5a0960e85c5c197319b79880f546094e59af8d695c8135e8d50b21ad450e52890139638c6b6135bd421937a201ce191a576034542e0418db80525a34200da806400e4dc5b5a9895ade1a4c2add0c800dab010c9cb568a0b832353770259b84596e8696910168bb2265ac6e8e6cd06af5649263050db1c12a58a318185a4d0c3460fdb2c7f0383081c5e8daaa61adb21fdc281006e775da9c5d583c4eeb718e2f4fda9530ec4052d103487fc54515f2f5deaa12140e1470180695b276e272f63b6c64ef42f6f4292d6979429e5afd8c5ef2fe7372396e7d12e334d61d81bf901440ff6976e9462bc136cf3ee13aa98d5ed0bf18e9de1f3d493e8fbb05ef84b8e449db237176e9bec725f626a6e44393903193e0f7858c3329e8e653c245578d6a90f5d422ccb1e09726177e4b89ebd1a5b11ca74cf23216e2c8db87cd49b64b3a7bf2ea1d27acb756c06b4a3ea12539b8697264f62ea1029f3dfae4e24fc4cd3be2c2e9f8a01bacedbbdb6fdf0160c16c73
2	forecast	\\x785eed99eb6e1c371285df657e4f1acd7b33af62080baf3d088c95e45ca40449e077dfef1c32d28ca5b56c4572bc8004342f3d64dd58553cd57af5e7eee2fddbc3f9eefbdde1f297c3c5bfcf0fbbfdeeeaf5cf3f1cae78f7e6fae2fafcf5d5bb5ff5f6fcf0ebe1fc97ddf7afd6655dc35e6d51eb61f4508da64183a84783a44783ac47033f6aaa1e0d9a1e0d363d1a743d1ef87df77cbce8fd6cbffbe9faf5e5d5bbf383247a15d6169675ff7cddd9fe85c7e776cfc9a3d792344a8cda13316a7dad1ae525e54d836da955832d2cc17d5a72fe7bcca060d2156e1ef4a5af59b4f352dd57054258fbfa285e256f41a34cc8891c3a140fd02149bbad2c32dcd697557d9faf7b5962fa52766529a90f266d8ba29ac80083c960da9724717a5aaafb8252eafbf205a7969762f38b4db10e7109d356b10d36553d6c92c9b725482ed864d886352db13fcc2e721476aa86b4da0f9fd5f48bd2d5309ae946a5267a4eb189be9397f904f3d3197e825f5ce23abd00238a3049cf06c20bba7b5c6f72ca3e9ebae4a9514f8393de8b9334e607d67f82635e36492a778bc12ae565b8dd3654c40fb6e907d57dbf514927c8ce2598615f147821441cf83e865119da36dca219c469bb3a198469c3628262b48a6e9cfcaa8fce0ac5c147f28450b80406bfcce19b053e3e02b62ccdacb0629bee37e2b62fd68d1deeb745ee2a5e59b457bc74f2121dfeb0927a1d8bfa6dd9c2e029ed45f976d0a76b249c533d6bc522e91e0cf2c0e4732222ed21c5e7c7ba65d379a19602416ad98302e7a279448411f528b38a8406d567274b9a551ddae11b0e367c6378ddea2c15567c68b2924561a558142bb998b4ca122d424e5d4191c191a3b6d5f2cc76450b94881ce458719b2e184d5fc970f0b167603d89653ee6b72dca7052a94bc558879523a73032cd8691ac58d395efe3b23ed90b755c4a2a237ad50fbdcd48f3300492ed6cd3988437ac91d7a5d59e1612024433c4f786cf05a2403d1a9b63132eb16314736ce3d4020e650e755086d3301d16d2ba88374c465a9e869f8544500e7ed8d62755a609db8cdee8bc75cb47778ffa32de47e324f3b13c71648390904f2684914d9f30b17ecf24716b287f1b94e9ed0b69841187d4adc1cc501c8efcd4fe668dcaa084ad6cd394262724569f57bb79c879844ede963839f62123b63205dc2d3a41b0c2c7ad44a1be8d084853c2344f2f1bddd193532571aef3fd3682b3a0813a0476beb15fd9df26638ce585f897fd9cd3b0caa98c10c4480ead3c558241b40a7d649a5214b9a1209fe4aac11763a8caed6688f575dba8b70d621f2b61e0f779da1a06ca3eb29119150432e5bffa664610f6cf7ff5644c512589d9697cc8d340963b8d6d793a19622b9f8632a39dde37408dc347ebf0e99bbe4d73909fdd6deec825835b9e59e2e31eb23e3e9943e2ddf458cbe2ae4ee741f7c89d4eb7d64d179588ce00ea6fde9f5f5f5c02d3ffdc5153bc42ff755f9b9a4d8dee01a8d2e826c12a34498d68621d1aed68dad1b4432918b26f5f5f1d20b78379ff6e4ddfad8d1ae566b21d4ffad124acc793703c89c793743cc9c793723ca9c7936309c2b104e15882b8ee6c95cbc3bfcedfff76f81925bef26d3a985ffff8e33fc0fcc387fda76bce77976fdebd3d5c5e7de315a73cf6110fc177cfdbcf795e763ef4bcec7ce879869d711568e32ee276583a30896b8ceb52f54bdb27a3e6a41b8ca4d236da5636682563f95b2a9d7b4a7b288212c8a4ef4109ece7ca866255954752a16d425a344005eeed55bfb55504f5b3c2df04b9db231452cfda0664239391a9b88f4010a0468333c2bd2b2508ecddb41320a20e34552a0309c866499a907600ac605a6a31230fc380682035aaaaec1b3c197f0c309b4db5f8cace13ac45c16de927e15d6479031c929692d2843b21d77c257723b781a236a53795277a2d2d184a7b3624c9b5b91eb256c549b8bab2e9cad3e025009850396764198168589331d04e6d55ab951ca150023b94dff559c49a8810991c123a2cce690f50259782c00042003d1df0a6e244a02fefa3ee05a127bfb0a06c18624b9b2e00c71b60192440ba6ce0b0bc0db88817004779418b2d93180a0177b5403e5e34958669286698071d1c3119bf0bcb322e1e571d012d2226d7d2e02a5c0b0c57d4e05a0051bda6e8a8226ab193cb702132ad4f5a9337ad698cab0934c146a1a76d5fa20a12dab82fbe498acd59309274cfc6d45951a276f52acc440b7e642d976a3148a5e5488a91705d65735a6c5eb0cfbeda7fc063d21d6c89a71459428cb5ab0975167d99d9570b5a255075b108ec626fb36d0159d46bc25b9b6016d7659b825617af22d4c49220b2cc8280d978ad690c393653a1ea3b4d1248e34cc00cdd2d442960090d810711159a28624d95508d94d9cdcf2e7d54f46e7a41e5a822beec2902111d5cd988d8ec426fd50950ba3942c1142fd8f2b3b0e5dd94fde8b47d8a1bef127d2ce10731e16f87c37fce7fffff4084b737e52347fe943b268a2c921715b66a607d2ed12d167c3b716da8308cf35649fe8058bd8ddb423fe92be899d3389985a46e224af1581f2cee59f545a0cfb59a7567497d2b60a6e497953337d5c3c95f57488041ecc8a1645552a01652f812c3459f679815873d096b9594d5c9d961af59536ddb54484b1fa76c7dac53c6e52df74c6f639f625e714e1ab827ce4724df1fab27d1754f3c9c98e3d4a38f7f3af1c91fde5fb0e2ea8f639f7ce07f63f63a8d3cb07bdd78d474a63b1e74a7127bea4ebe71cfeb27ed9e88c7f3fc53e6e9ff73f1acc5b2f87dedafa5ffc0b7c4affe69efe3af5e2f5fbfbe2a427930b77ef21bd06332ebbc5fbff439fb5f55ef83cf37b5f33198ecb98aca67a9d69ea3b47a2958be9974f009f8ff3792c16db89c8c4e31f729783e05c11f21dd136cfb84f8f5c387b3ff0228e6baad
2	outlook	\\x785e65d0d14ec3300c05d05f41796655b7b663ddafa029328935a2654ee424ab10e2df71b201035e4f6eec2bbfab0c7cc4acf6cf6a413cf9377578548c3170462b3af55d2f62c2397afc4511d905ab91aaa9f56e9c57fdb05a0f75c019ad0312df487616f06141d6532f3476d350a9c4f845c3d46d77dfa97912baeeb8661a6c9fbacdd89a9075d905022f9ab9a0a0758ca662ad52c87804ae3dcc2b9041cd2e393aca1b15efebd854c0ebb6ed2fb68d3f781b002fe182ba25febd458453bbcb8d1760926da9563181193dc8dd3432074e0f77f575206d0a5fb0364df59a25e9fbdfeaf0f1098de28c4a
\.
COPY public.revisions (series_key, revision, created_at, added, changed, withdrawn, kind, frequency, last_position, allow_future, import_id, received_at, known_on, restored_from) FROM stdin;
1	1	2026-12-20 06:49:24.9725+00	43	0	0	incident	day	677067	f	\N	\N	\N	\N
1	2	2026-12-20 06:49:25.144406+00	0	1	0	incident	day	677067	f	\N	\N	\N	\N
1	3	2026-12-20 06:49:25.291033+00	0	0	1	incident	day	677066	f	\N	\N	\N	\N
2	1	2026-12-20 06:49:30.373136+00	65	0	0	incident	day	675033	f	\N	\N	\N	\N
3	1	1854-09-02 00:00:00+00	1	0	0	incident	\N	677038	f	f017ea0281f3eba87bcc	2026-12-20 06:49:30.751634+00	677039	\N
3	2	1854-09-03 00:00:00+00	0	1	0	incident	\N	677038	f	f017ea0281f3eba87bcc	2026-12-20 06:49:30.751634+00	677040	\N
3	3	2026-12-20 06:49:31.000223+00	0	1	0	incident	\N	677038	f	\N	\N	677039	1
3	4	2026-12-20 06:49:31.194282+00	0	0	0	incident	\N	677038	t	\N	\N	677039	\N
\.
COPY public.runs (key, id, series_key, kind, request, planned, idempotency_key, revision, series_kind, frequency, related, status, attempts, progress, created_at, due_at, started_at, finished_at, engine_version, data_through, tables, warnings, error, signal, expected, excess) FROM stdin;
1	2a7904a71107680b69b8	1	forecast	{"kind": "forecast", "horizon": 7}	f	\N	3	incident	day	{}	succeeded	1	1	2026-12-20 06:49:25.527709+00	2026-12-20 06:49:25.527668+00	2026-12-20 06:49:29.722231+00	2026-12-20 06:49:30.071487+00	0.1.0	677066	["cleaning", "scores", "hindcasts", "forecast", "outlook"]	\\x785e6d90414b03311085ffca63a1b765a1422df6e6d19b50c183c892ddbc6d02d94432698b88ffddc9567b28de8679336fe67b6f5fcd982c9b5d1353e90796c2dc1767623f1861f0914ddbcc1431873af4e28860a4608b29658e5a0ad284e2bc40983d05d65ba819069aa20231052dfeec5a9c9d1f1d323f5497654075aae7e40fc74cd9a9a61d7f225e9ff65877f7777589996a19d2196be8b1cbab1d9e83894871f1194cb4d22ec77f3b2533daae222864500046e13c0436dfed955c3d7b65612cfd984ecc15f516fa61b35aece118acba874f6cb6ab0bfa3592742c63d2bd9b443a3c86fab72686595343cd17be405c3acbffdfbdff002af18d0f	\N	\N	4	-1.5811388300841895
2	7bd9f33abd9fa58bbfbe	2	fit	{"kind": "fit", "models": ["gompertz"]}	t	\N	1	incident	day	{}	succeeded	1	1	2026-12-20 06:49:30.421085+00	2026-12-20 06:49:30.42105+00	2026-12-20 06:49:30.544617+00	2026-12-20 06:49:42.37136+00	0.1.0	675033	["parameters", "inflections", "weights", "fitted", "diagnostics", "forecast"]	\\x785e658fc152c3300c447f45e373a61fc0779413c3644cbc4e4d5c2923396d81e9bfa324070a9cec59ad566f5fbec22009e1c91f55d4d8907aa88a5ae8c21966715ca7c7136897292ae8c7dc9109359f166ed04bacbba18910475fb81ee8d940917461924c53e14463b5c31aef97ab878f729ea1ed33dcbb071c4ea515e1587be17e58f482bf449e3babbc63587d4627a98984eb0795bc2119b4c068026673a24dcba539356d79d651741a978bd29b7f7776c90dfcabc15168ae91b700c6add115987c7bf9d72c8b6288d61eeaf152ebfdf51bad9a8029	\N	\N	20.09	\N
3	cf28ec60e0792ec88fb4	2	forecast	{"kind": "forecast"}	f	\N	1	incident	day	{}	queued	0	0	2026-12-20 06:49:54.652913+00	2026-12-20 06:49:54.652866+00	\N	\N	\N	\N	\N	\N	\N	\N	\N	\N
\.
COPY public.series (key, id, kind, name, unit, tags, plan, declared_frequency, source_key, created_at, updated_at, revision, frequency, dated, points, paths, first_position, last_position, last_value, allow_future, import_id, threshold, code) FROM stdin;
1	soho	incident	Sōho	\N	["london"]	[]	\N	\N	2026-12-20 06:49:24.736058+00	2026-12-20 06:49:25.303467+00	3	day	t	42	1	677025	677066	2	f	\N	\N	\N
2	england	incident	\N	\N	[]	[{"kind": "fit", "models": ["gompertz"]}]	\N	\N	2026-12-20 06:49:30.192116+00	2026-12-20 06:49:30.403551+00	1	day	t	65	1	674969	675033	7	f	\N	\N	\N
3	hill	incident	\N	\N	[]	[]	\N	["Hill"]	2026-12-20 06:49:30.713471+00	2026-12-20 06:49:31.207717+00	4	\N	t	1	1	677038	677038	3	t	f017ea0281f3eba87bcc	4.5	H1
\.
COPY public.series_tags (series_key, tag) FROM stdin;
1	london
\.
SELECT pg_catalog.setval('public.procrastinate_events_id_seq', 5, true);
SELECT pg_catalog.setval('public.procrastinate_jobs_id_seq', 3, true);
SELECT pg_catalog.setval('public.procrastinate_periodic_defers_id_seq', 1, false);
SELECT pg_catalog.setval('public.procrastinate_workers_id_seq', 1, true);
SELECT pg_catalog.setval('public.runs_key_seq', 3, true);
SELECT pg_catalog.setval('public.series_key_seq', 3, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_digest_key UNIQUE (digest);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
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
