using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace ClaimsLedger.Store;

/// <summary>The text that a client presents. It is 256 random bits, so a fast hash without salt protects it.</summary>
internal static class KeySecret
{
    // A fixed prefix lets a secret scanner find a key that has leaked.
    private const string Prefix = "clk_";
    private const int RandomBytes = 32;

    private static readonly int Length = Prefix.Length + Base64Url.GetEncodedLength(RandomBytes);

    public static string Create() => Prefix + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(RandomBytes));

    public static bool IsWellFormed(ReadOnlySpan<char> secret) =>
        secret.Length == Length && secret.StartsWith(Prefix) && Ascii.IsValid(secret);

    /// <param name="secret">Well formed.</param>
    public static string Hash(ReadOnlySpan<char> secret)
    {
        Span<byte> bytes = stackalloc byte[Length];
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        Encoding.ASCII.GetBytes(secret, bytes);
        SHA256.HashData(bytes, hash);
        return Convert.ToHexStringLower(hash);
    }
}
