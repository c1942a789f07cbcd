-- True while a message is listed only from a redelivery. The node that had its first delivery may yet come to list it.
alter table claimsledger.rejected_messages add column awaits_first_delivery boolean not null default false;

create function claimsledger.announce_close() returns trigger language plpgsql as $body$
begin
    perform pg_notify('claimsledger_closes', '');
    return null;
end
$body$;

create trigger closes_are_announced after insert on claimsledger.closes
    for each statement execute function claimsledger.announce_close();
create trigger approvals_are_announced after insert on claimsledger.approvals
    for each statement execute function claimsledger.announce_close();
