using System.Text.RegularExpressions;
using ClaimsLedger.Claims;
using Npgsql;

namespace ClaimsLedger.Store;

/// <summary>Reads libpq's form of an address, <c>postgres://user@host1:5432,host2/database?sslmode=require</c>, for Npgsql.</summary>
internal static partial class PostgresUrl
{
    /// <returns>Null if the text is no such URL.</returns>
    /// <exception cref="RefusalException">It has a parameter that is not known.</exception>
    public static NpgsqlConnectionStringBuilder? SettingsOf(string text)
    {
        if (Url().Match(text) is not { Success: true } url)
            return null;

        var settings = new NpgsqlConnectionStringBuilder { Host = "localhost" };
        foreach (var part in (string[])["username", "password", "host", "port", "database"])
        {
            if (url.Groups[part].Length > 0)
                settings[part] = Uri.UnescapeDataString(url.Groups[part].Value);
        }

        if (url.Groups["hosts"].Success)
            settings.Host = url.Groups["hosts"].Value;

        var query = url.Groups["query"].Value;
        var parameters = query.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2)).ToList();
        foreach (var parameter in parameters)
        {
            if (parameter is not [var name, var encoded])
                throw new FormatException();
            Apply(settings, name, Uri.UnescapeDataString(encoded), mayBePassword: query.Contains('@'));
        }

        if (parameters.Exists(parameter => parameter is ["keepalives", "0"]))
            (settings.TcpKeepAliveTime, settings.TcpKeepAliveInterval) = (0, 0);
        return settings;
    }

    /// <param name="mayBePassword">A question mark in a password makes the rest of it look like a parameter.</param>
    private static void Apply(NpgsqlConnectionStringBuilder settings, string name, string value, bool mayBePassword)
    {
        // Keepalives are on unless they are turned off, and their number is the system's.
        if (name is "keepalives" or "keepalives_count")
            return;

        var keyword = NpgsqlKeyword(name);
        if (!settings.ContainsKey(keyword) && !mayBePassword && ParameterName().IsMatch(name))
            throw new RefusalException(RefusalCode.InvalidLedger, $"The ledger's address has the parameter '{name}', which is not known.");
        settings[keyword] = name switch
        {
            "sslmode" => value.Replace("-", ""),
            "load_balance_hosts" => value is "random",
            _ => value,
        };
    }

    private static string NpgsqlKeyword(string libpqKeyword) => libpqKeyword switch
    {
        "user" => "Username",
        "dbname" => "Database",
        "connect_timeout" => "Timeout",
        "sslrootcert" => "Root Certificate",
        "sslcert" => "SSL Certificate",
        "gssencmode" => "GSS Encryption Mode",
        "target_session_attrs" => "Target Session Attributes",
        "keepalives_idle" => "TCP Keepalive Time",
        "keepalives_interval" => "TCP Keepalive Interval",
        _ => libpqKeyword.Replace("_", ""),
    };

    [GeneratedRegex("^[a-z_]{1,40}$")]
    private static partial Regex ParameterName();

    // System.Uri refuses several hosts, and the empty host of a URL that names a socket's folder in its query.
    [GeneratedRegex(
        """
        ^postgres(ql)?://
        ((?<username>[^:?]*)(:(?<password>[^?]*))?@)?
        ((?<hosts>(([\w.-]+|\[[^\]]+\])(:[0-9]+)?,)+([\w.-]+|\[[^\]]+\])(:[0-9]+)?)
         |(\[(?<host>[^\]]+)\]|(?<host>[^:/?@]*))(:(?<port>[0-9]+))?)
        (/(?<database>[^?@]*))?
        (\?(?<query>.*))?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Url();
}
