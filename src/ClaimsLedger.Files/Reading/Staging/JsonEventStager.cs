using ClaimsLedger.Claims;

namespace ClaimsLedger.Files;

/// <summary>Stages JSON events as the bus and HTTP take them: to the letter, and with no field that is not theirs.</summary>
internal static class JsonEventStager
{
    private const int SampledRecords = 20;

    /// <summary>Other JSON, with a system's own keys or forms, is read as a table.</summary>
    public static bool Suits(JsonTable json)
    {
        using var records = json.ReadRecords();
        for (var i = 0; i < SampledRecords && records.Read(); i++)
        {
            var rejection = EventJson.ReadFields(records.Current, out var fields);
            if (rejection is null && fields is { ClaimId: not null, Type: not null, Date: not null })
                return true;
        }

        return false;
    }

    public static void Run(ClaimFile file, JsonTable json, FileStager stager)
    {
        var row = new ClaimRow { File = file.Index };
        using var records = json.ReadRecords();
        while (records.Read())
        {
            stager.Reached(records.Number, records);
            var rejection = EventJson.ReadFields(records.Current, out var fields);
            if (fields.Type is null || fields.Date is null || string.IsNullOrWhiteSpace(fields.ClaimId))
                rejection ??= EventParser.Parse(fields with { EventId = ClaimDraft.UnderivedId }).Rejection;
            if (rejection is not null)
            {
                stager.BadRows.Add(file.BadRow(records.Number, rejection));
                continue;
            }

            (row.Number, row.Source, row.EventId, row.Retracts) = (records.Number, fields.Source, fields.EventId, fields.Retracts);
            (row.Type, row.Date, row.Sequence) = ((RowType?)fields.Type, fields.Date, fields.Sequence);
            (row.RowOrder, row.Erodes) = (fields.StatesRowOrder ? fields.RowOrder : null, fields.Erodes);
            (row.Segment, row.Currency) = (fields.Segment, fields.Currency?.ToUpperInvariant());
            (row.Part, row.CostType, row.Opening) = (fields.Part, fields.CostType, fields.Opening);
            row.Attributes = fields.Attributes is { Count: > 0 } attributes ? attributes : null;
            (row.Amount, row.Outstanding, row.Incurred, row.Change) = (fields.Amount, fields.Outstanding, fields.Incurred, fields.Change);
            stager.Add(file, fields.ClaimId, row);
        }
    }
}
