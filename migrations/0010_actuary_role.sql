alter table claimsledger.api_keys
    drop constraint api_keys_role_check,
    add constraint api_keys_role_check check (role in ('read', 'write', 'actuary', 'admin'));
