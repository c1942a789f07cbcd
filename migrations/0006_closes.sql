-- The frozen figures of a month. Revision 0 is its close, and each later one restates the one before.
-- The documents are json, not jsonb, so that they are kept byte for byte.
create table claimsledger.closes (
    name      text collate "C" primary key,
    month     date not null check (extract(day from month) = 1),
    segment   text,
    currency  text,
    revision  integer not null check (revision >= 0),
    restates  text collate "C" unique references claimsledger.closes (name),
    reason    text,
    position  bigint not null,
    version   text not null,
    closed_by text not null,
    closed_at timestamptz not null default clock_timestamp(),
    basis     json not null,
    total     json not null,
    figures   json not null,
    constraint restatements_name_their_close check ((revision = 0) = (restates is null)),
    constraint restatements_give_a_reason check (restates is null or btrim(coalesce(reason, '')) <> '')
);

create unique index closes_once on claimsledger.closes (month, coalesce(segment, ''), coalesce(currency, ''), revision);

create function claimsledger.refuse_to_change_closes() returns trigger language plpgsql as $body$
begin
    raise exception 'A close cannot be changed or removed. Close the month again, with a reason, to restate it.'
        using errcode = 'restrict_violation';
end
$body$;

create trigger closes_are_final before update or delete or truncate on claimsledger.closes
    for each statement execute function claimsledger.refuse_to_change_closes();

-- Also for a session that acts as a replica, which skips ordinary triggers.
alter table claimsledger.closes enable always trigger closes_are_final;
