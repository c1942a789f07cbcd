using System.Buffers;
using System.Text;
using ClaimsLedger.Claims;

namespace ClaimsLedger.Web;

internal static class RequestBody
{
    private const int ChunkBytes = 16 << 10;

    /// <summary>The whole body, decompressed, without a byte-order mark.</summary>
    /// <exception cref="RefusalException">It is longer than <paramref name="limit"/>, or cannot be decompressed.</exception>
    public static async Task<ReadOnlyMemory<byte>> ReadBodyAsync(this HttpRequest request, int limit)
    {
        // The middleware takes the header away when it knows the encoding.
        if (request.Headers.ContentEncoding is { Count: > 0 } encoding && encoding != "identity")
            throw new RefusalException(RefusalCode.UnsupportedEncoding, "Content-Encoding must be gzip, deflate or br.");
        if (request.ContentLength > limit)
            throw TooLarge(limit);

        var body = new ArrayBufferWriter<byte>((int)(request.ContentLength ?? ChunkBytes) + 1);
        try
        {
            while (await request.Body.ReadAsync(body.GetMemory(), request.HttpContext.RequestAborted) is > 0 and var read)
            {
                body.Advance(read);
                if (body.WrittenCount > limit)
                    throw TooLarge(limit);
            }
        }
        catch (Exception e) when (e is InvalidDataException or InvalidOperationException)
        {
            throw new RefusalException(RefusalCode.InvalidBody, $"The body cannot be decompressed: {e.Message}", e);
        }

        return body.WrittenSpan.StartsWith(Encoding.UTF8.Preamble)
            ? body.WrittenMemory[Encoding.UTF8.Preamble.Length..]
            : body.WrittenMemory;
    }

    private static RefusalException TooLarge(int limit) =>
        new(RefusalCode.BodyTooLarge, $"The body is over the limit of {limit >> 20} MiB. Send less at a time.");
}
