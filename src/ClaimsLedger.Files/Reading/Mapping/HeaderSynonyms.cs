namespace ClaimsLedger.Files;

/// <summary>
/// The headers that claims systems give each field. A word with two usual meanings is left out: "ID" may be a row's
/// number, "Claim type" a cause of loss, and "Claim amount" paid or incurred.
/// </summary>
internal static class HeaderSynonyms
{
    private const string PaidToDate = "paidtodate paidtd ptd totalpaid paidtotal cumulativepaid paidcumulative cumpaid paidcum paiditd";

    // Each may mean something else, so it counts only where no column has a usual name. The likelier come first.
    private static readonly (Field Field, string Keys)[] Likely =
    [
        (Field.ClaimId, "claimidentifier claimnbr claimcode uniqueclaimreference ucr occurrencenumber occurrenceno occurrenceid "
            + "filenumber fileno casenumber caseno caseid lossnumber lossno incidentnumber"),
        (Field.Occurred, "dateoflossfrom lossdatefrom dateofinjury injurydate doi dateofincident dateoccurred occurrencedt accidentdt "
            + "accidentmonth lossmonth accidentquarter accidentyear lossyear yearofloss occurrenceyear ay"),
        (Field.Reported, "reptdate rptdt dateclaimfirstadvised dateclaimfirstadviseddateclaimmade datefirstadvised dateadvised adviseddate "
            + "firstnotifieddate claimreporteddate datereportedtocarrier datereceived receiveddate dateclaimmade datefiled filingdate "
            + "reportingdate dateopened opendate openeddate dateclaimopened reportmonth reportyear reportedyear notificationyear"),
        (Field.Settled, "dateclaimclosed claimcloseddate claimclosedate closedyear settlementyear"),
        (Field.ExtractDate, "reportingperiodenddate reportingperiodend periodenddate reportingperiod reportingmonth bordereaumonth "
            + "valuedasof valuedate valdate valuation evaluationmonth valuationquarter valuationyear evaluationyear evalyear"),
        (Field.CostType, "costcategory reservetype reservecategory reserveline financialcategory paymentcategory headofdamage "
            + "headofclaim lossorexpense costelement"),
    ];

    private static readonly Dictionary<string, Field> ByKey = new (Field Field, string Keys)[]
    {
        (Field.ClaimId, "claimid claim claimno claimnr claimnum claimnumber claimref claimreference claimkey clmno clmnum clmid clmnbr "
            + "schadennummer schadennr numerosinistre"),
        (Field.EventId, "eventid transactionid transid txnid txid movementid"),
        (Field.Source, "source sourcesystem"),
        (Field.Type, "type eventtype event transactiontype transtype trantype txntype txtype transactioncode transcode trancode txncode "
            + "movementtype typecode"),
        (Field.Status, "status claimstatus claimstate clmstatus statuscode openclosed"),
        (Field.Segment, "segment reservingclass class lob line lineofbusiness classofbusiness sparte"),
        (Field.Currency, "currency ccy currencycode curr wahrung devise"),
        (Field.Retracts, "retracts"),
        (Field.Attributes, "attributes"),
        (Field.Part, "part"),
        (Field.CostType, "costtype"),
        (Field.Opening, "opening"),
        (Field.Erodes, "erodes"),
        (Field.Sequence, "sequence seq seqno sequenceno sequencenumber"),
        (Field.RowOrder, "roworder"),
        (Field.Date, "date eventdate transactiondate transdate trandate txndate txdate movementdate bookingdate postingdate "
            + "accountingdate paymentdate paiddate datepaid datum buchungsdatum"),
        (Field.Occurred, "occurred occurreddate occurrencedate occurdate dateofoccurrence lossdate lossdt dateofloss dol accidentdate "
            + "accdate dateofaccident incidentdate schadendatum schadentag datesurvenance datedesurvenance"),
        (Field.Reported, "reported reporteddate reportdate repordate reportdt rptdate datereported dateofreport notified notifieddate "
            + "notificationdate datenotified dateofnotification fnoldate meldedatum datedeclaration datededeclaration"),
        (Field.Settled, "settled settleddate settlementdate settledate datesettled dateofsettlement closed closeddate closedate closedt "
            + "closingdate closuredate dateclosed findate finalised finalized finaliseddate finalizeddate finalisationdate "
            + "finalizationdate datecloture datedecloture"),
        (Field.ExtractDate, "extractdate snapshot snapshotdate snapshotmonth asof asofdate asat asatdate valuationdate valuationmonth "
            + "evaluationdate evaldate monthend monthenddate periodend stichtag"),
        (Field.Amount, "amount amt transactionamount transamount tranamount txnamount movementamount betrag montant"),
        (Field.Paid, "paid paidamount paidamt amountpaid payment payments paymentamount claimpaid paidloss losspaid paidmovement "
            + "incrementalpaid zahlung " + PaidToDate),
        (Field.Outstanding, "outstanding outstandingamount outstandingreserve outstandingestimate os osreserve osamount oslr reserve "
            + "reserves reserveamount reservebalance casereserve casereserves caseestimate caseoutstanding estimate"),
        (Field.Incurred, "incurred incurredamount incurredloss totalincurred incurredtodate caseincurred"),
        (Field.Change, "change reservechange reservemovement outstandingchange outstandingmovement osmovement oschange estimatechange "
            + "changeinreserve"),
        (Field.IncurredChange, "incurredchange incurredmovement changeinincurred"),
    }.SelectMany(entry => entry.Keys.Split(' ').Select(key => KeyValuePair.Create(key, entry.Field))).ToDictionary();

    /// <summary>A currency after the name, as in "Paid (EUR)", is passed over. A scale, as in "Paid (000s)", is not.</summary>
    public static Field? FieldOf(string header) => ByKey.TryGetValue(KeyOf(header), out var field) ? field : null;

    /// <summary>For each field, the keys of the headers that are likely to be it, likeliest first.</summary>
    public static IEnumerable<(Field Field, string[] Keys)> LikelyKeys => Likely.Select(entry => (entry.Field, entry.Keys.Split(' ')));

    /// <summary>Whether a row with this cell in it may be the header.</summary>
    public static bool MayBeHeader(string header) =>
        FieldOf(header) is not null
        || LikelyKeys.Any(entry => entry.Keys.Contains(Header.Key(header)))
        || MoneyHeader.Of(0, header) is { IsCostType: true };

    public static bool SaysCumulative(string header) => PaidToDate.Split(' ').Contains(KeyOf(header));

    private static string KeyOf(string header) =>
        header.Split('(', ')') is [var name, var unit, ""] && NumberText.IsCurrency(unit.Trim()) ? Header.Key(name) : Header.Key(header);
}
