-- The keys that seal the dashboard's cookies, so that a session holds on every node and across a restart.
create table claimsledger.cookie_keys (
    id  bigint generated always as identity primary key,
    xml text not null
);
