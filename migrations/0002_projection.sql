-- After a failed append, Marten writes tombstones outside the appenders' lock, on positions that the next append takes.
alter table claimsledger.mt_events add constraint no_tombstones check (type <> 'tombstone');

create table claimsledger.settings (
    name  text primary key,
    value text not null
);

-- The tables below are derived from the events, and `claimsledger rebuild` makes them again.

create table claimsledger.projection (
    id          boolean primary key default true check (id),
    position    bigint not null,
    state_space text
);

insert into claimsledger.projection (position) values (0);

-- position is that of the claim's newest event.
-- A claim none of whose events counts keeps a row, with nulls, so that a reader of changes sees it go.
create table claimsledger.claim_histories (
    claim_id        text collate "C" primary key,
    position        bigint not null,
    segment         text,
    currency        text,
    loss_date       date,
    report_date     date,
    last_event_date date,
    status          text,
    paid            numeric,
    outstanding     numeric,
    reopenings      integer,
    hold            text,
    anomalies       integer,
    history         bytea
);

create index on claimsledger.claim_histories (position);
create index on claimsledger.claim_histories (last_event_date);
create index on claimsledger.claim_histories (report_date) where hold is not null;

-- The spare room lets a cell be updated within its page.
create table claimsledger.monthly_movements (
    segment        text not null,
    currency       text not null,
    origin_month   date not null,
    calendar_month date not null,
    paid           numeric not null,
    outstanding    numeric not null,
    open           bigint not null,
    open_again     bigint not null,
    settled        bigint not null,
    voided         bigint not null,
    reopened       bigint not null,
    primary key (segment, currency, calendar_month, origin_month)
) with (fillfactor = 50);

-- A page of transition sums is the sum of its rows, each written at one position.
create table claimsledger.state_sums (
    segment  text not null,
    currency text not null,
    page     integer not null,
    position bigint not null,
    sums     bytea not null,
    primary key (segment, currency, page, position)
);

-- The sums are packed already.
alter table claimsledger.state_sums alter column sums set storage external;
