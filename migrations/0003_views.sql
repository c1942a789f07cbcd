-- What reporting tools may rely on. See docs/sql-views.md.

create view claimsledger.events as
select seq_id as position,
       timestamp as recorded_at,
       data ->> 'source' as source,
       data ->> 'eventId' as event_id,
       stream_id::text as claim_id,
       type::text,
       (data ->> 'date')::date as date,
       (data ->> 'amount')::numeric as amount,
       data as event
from claimsledger.mt_events;

create view claimsledger.claims as
select claim_id, segment, currency, loss_date, report_date, last_event_date, status,
       paid, outstanding, paid + outstanding as incurred, reopenings, hold, anomalies, position
from claimsledger.claim_histories
where history is not null;

create view claimsledger.movements as
select segment, nullif(currency, '') as currency, origin_month, calendar_month,
       ((extract(year from calendar_month) - extract(year from origin_month)) * 12
           + extract(month from calendar_month) - extract(month from origin_month))::integer as development_month,
       paid, outstanding, paid + outstanding as incurred,
       open + settled + voided as reported, open, settled + voided as finalised, settled, voided, reopened
from claimsledger.monthly_movements
where (paid, outstanding, open, settled, voided, reopened) <> (0, 0, 0, 0, 0, 0);

create view claimsledger.balances as
select segment, currency, calendar_month,
       sum(sum(paid)) over so_far as paid,
       sum(sum(outstanding)) over so_far as outstanding,
       sum(sum(incurred)) over so_far as incurred,
       (sum(sum(reported)) over so_far)::bigint as reported,
       (sum(sum(open)) over so_far)::bigint as open,
       (sum(sum(finalised)) over so_far)::bigint as finalised,
       (sum(sum(settled)) over so_far)::bigint as settled,
       (sum(sum(voided)) over so_far)::bigint as voided,
       (sum(sum(reopened)) over so_far)::bigint as reopened
from claimsledger.movements
group by segment, currency, calendar_month
window so_far as (partition by segment, currency order by calendar_month);

create view claimsledger.status as
select (select coalesce(max(seq_id), 0) from claimsledger.mt_events) as position,
       projected.position as projected_position,
       greatest(
           (select clock_timestamp() - timestamp from claimsledger.mt_events where seq_id > projected.position order by seq_id limit 1),
           interval '0') as lag
from (select coalesce(max(position), 0) as position from claimsledger.projection) as projected;
