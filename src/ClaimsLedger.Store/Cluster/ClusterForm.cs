namespace ClaimsLedger.Store;

/// <summary>How the server of a ledger in a folder is reached. In none of them can another user or another machine get in.</summary>
internal enum ClusterForm
{
    /// <summary>A Unix socket in the data folder. Only Linux can name that by a short path, wherever the folder is.</summary>
    SocketInFolder,

    /// <summary>A Unix socket in a private folder under <c>/tmp</c>. This is the form of macOS.</summary>
    ShortSocket,

    /// <summary>A port of 127.0.0.1, with a random password that only the owner can read. This is the form of Windows.</summary>
    Loopback,
}
