-- No earlier event has a part, a cost type or an opening balance, so the rows that are there stay right.
alter table claimsledger.claim_histories
    add column history_from date,
    add column accounts jsonb;

create index on claimsledger.claim_histories (segment, history_from) where history_from is not null;

create or replace view claimsledger.events as
select seq_id as position,
       timestamp as recorded_at,
       data ->> 'source' as source,
       data ->> 'eventId' as event_id,
       stream_id::text as claim_id,
       type::text,
       (data ->> 'date')::date as date,
       (data ->> 'amount')::numeric as amount,
       data as event,
       data ->> 'part' as part,
       data ->> 'costType' as cost_type
from claimsledger.mt_events;

create or replace view claimsledger.claims as
select claim_id, segment, currency, loss_date, report_date, last_event_date, status,
       paid, outstanding, paid + outstanding as incurred, reopenings, hold, anomalies, position, history_from
from claimsledger.claim_histories
where history is not null;

create view claimsledger.claim_parts as
select claim.claim_id, claim.segment, claim.currency, account.part, account.cost_type,
       coalesce(account.status, claim.status) as status,
       coalesce(account.paid, claim.paid) as paid,
       coalesce(account.outstanding, claim.outstanding) as outstanding,
       coalesce(account.paid + account.outstanding, claim.paid + claim.outstanding) as incurred,
       claim.hold
from claimsledger.claim_histories as claim
left join lateral jsonb_to_recordset(claim.accounts)
    as account (part text, cost_type text, status text, paid numeric, outstanding numeric) on true
where claim.history is not null;
