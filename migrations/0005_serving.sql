create table claimsledger.api_keys (
    id            bigint generated always as identity primary key,
    name          text not null,
    role          text not null check (role in ('read', 'write', 'admin')),
    secret_sha256 text not null unique,
    created_at    timestamptz not null,
    revoked_at    timestamptz
);

create unique index on claimsledger.api_keys (name) where revoked_at is null;

-- The live basis is the newest row. With none, it is the default basis.
create table claimsledger.basis_versions (
    version    integer primary key check (version > 0),
    basis      json not null,
    changed_by text not null,
    changed_at timestamptz not null,
    reason     text
);

-- The newest live reserve that any node has published to the bus.
create table claimsledger.published_reserve (
    id            boolean primary key default true check (id),
    position      bigint not null,
    basis_version integer not null,
    as_of         date not null
);

insert into claimsledger.published_reserve (position, basis_version, as_of) values (0, 0, '-infinity');
