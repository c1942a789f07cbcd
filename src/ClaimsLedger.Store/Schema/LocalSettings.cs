namespace ClaimsLedger.Store;

/// <summary>Settings that last for one transaction, as expressions, so that one <c>select</c> makes several.</summary>
internal static class LocalSettings
{
    /// <summary>
    /// For transactions that look rows up by key. A new ledger outgrows its statistics within seconds, and a plan made
    /// while a table was small would go on scanning all of it.
    /// </summary>
    public const string UseIndexes = "set_config('enable_seqscan', 'off', true), set_config('jit', 'off', true)";

    /// <summary>A stricter setting, such as waiting for a standby, is left as it is.</summary>
    public const string CommitToDisk =
        "case current_setting('synchronous_commit') when 'off' then set_config('synchronous_commit', 'on', true) end";

    /// <summary>For work that waits its turn, or is long. It holds from the next statement on.</summary>
    public const string NoTimeLimits = "set_config('statement_timeout', '0', true), set_config('lock_timeout', '0', true)";

    public const string CommitToMemory = "set_config('synchronous_commit', 'off', true)";

    /// <summary>Has the server end the transaction of a lock's holder that has frozen, so that the others can go on.</summary>
    public const string UnlessFrozen = "set_config('idle_in_transaction_session_timeout', '60s', true)";
}
