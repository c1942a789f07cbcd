-- Messages from the bus that gave no event, kept whole until an operator resubmits or discards them.
create table claimsledger.rejected_messages (
    id          bigint generated always as identity primary key,
    received_at timestamptz not null default now(),
    code        text not null,
    field       text,
    message     text not null,
    body        bytea not null,
    digest      bytea generated always as (sha256(body)) stored
);

create index on claimsledger.rejected_messages (digest);
