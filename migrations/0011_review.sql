-- Each import of premium. 'position' is how far the events had got, which places it for --known-at.
create table claimsledger.premium_imports (
    version     integer primary key check (version > 0),
    position    bigint not null,
    source      text not null,
    reason      text,
    imported_by text not null,
    imported_at timestamptz not null default clock_timestamp()
);

-- Of the rows that hold a month of a segment and currency, that of the latest version stands.
create table claimsledger.premium (
    version     integer not null references claimsledger.premium_imports (version),
    segment     text not null,
    currency    text,
    first_month date not null check (extract(day from first_month) = 1),
    last_month  date not null check (extract(day from last_month) = 1 and last_month >= first_month),
    amount      numeric not null check (amount >= 0)
);

alter table claimsledger.closes
    add column premium_version integer references claimsledger.premium_imports (version),
    add column rolled_from     text collate "C",
    add column commentary      text,
    add column warnings        json;

create table claimsledger.approvals (
    close_name  text collate "C" primary key,
    approved_by text not null,
    approved_at timestamptz not null default clock_timestamp(),
    reason      text
);

-- The draft of the next live basis is the newest row. One without a basis ends a draft.
create table claimsledger.basis_drafts (
    version      integer primary key check (version > 0),
    basis        json,
    live_version integer not null,
    change       text not null,
    reason       text,
    changed_by   text not null,
    changed_at   timestamptz not null default clock_timestamp()
);

alter table claimsledger.published_reserve add column premium_version integer not null default 0;

create function claimsledger.refuse_to_change_record() returns trigger language plpgsql as $body$
begin
    raise exception 'A row of % cannot be changed or removed.', tg_table_name using errcode = 'restrict_violation';
end
$body$;

create trigger approvals_are_final before update or delete or truncate on claimsledger.approvals
    for each statement execute function claimsledger.refuse_to_change_record();
create trigger premium_imports_are_final before update or delete or truncate on claimsledger.premium_imports
    for each statement execute function claimsledger.refuse_to_change_record();
create trigger premium_is_final before update or delete or truncate on claimsledger.premium
    for each statement execute function claimsledger.refuse_to_change_record();

alter table claimsledger.approvals enable always trigger approvals_are_final;
alter table claimsledger.premium_imports enable always trigger premium_imports_are_final;
alter table claimsledger.premium enable always trigger premium_is_final;
