namespace ClaimsLedger.Reserving;

/// <summary>
/// The method of a basis that names none. Claims have <see cref="ReservingMethods.DefaultName"/>, which triangles cannot.
/// </summary>
internal static class DefaultMethod
{
    public static Basis For(Book book, Basis basis)
    {
        if (basis.Has(ReserveBasis.Method) || book.Segments is not [GivenTriangles given, ..])
            return basis;

        // Whoever chooses a measure or a pattern has a chain ladder in mind, and paid-and-case would pass the choice over.
        var developsPaid = given.Complete(basis).Get(CommonAssumptions.Measure) == Measure.Paid;
        var choosesPattern = TriangleDevelopment.OfPattern.Any(basis.Has);
        return basis.With(ReserveBasis.Method, developsPaid && !choosesPattern ? PaidAndCaseMethod.MethodName : "chain-ladder");
    }
}
