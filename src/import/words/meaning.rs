//! The usual names of columns, in English, German, French and Spanish. Every list is folded.

use super::{
    chemistry::is_property,
    elements, has,
    melt::{Effect, RECOVERIES, YIELDS, names_burn},
    summary::TOTALS,
    words,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum WeightKind {
    Tare,
    /// A weight word among others, or a weight's unit alone.
    Vague,
    Gross,
    Plain,
    Net,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// No name, or words such as "composition" that any constituent may have.
    Blank,
    /// The higher the rank, the surer it is that each pig has its own.
    Id(u8),
    Alloy,
    Weight(WeightKind),
    Cost,
    Price,
    /// A price for each kg or tonne.
    Rate,
    Value,
    /// Some other sum of money, such as freight.
    Money,
    Yield,
    /// How much there is: a count, or a material's weight.
    Stock,
    Step,
    /// The heading's name is the constituent's.
    Allowance(Effect),
    /// The heading's name is the label and its text, as in `source:Returns`.
    ChargeShare,
    Ingots,
    Pigs,
    Count,
    Element(&'static str),
    Assay,
    /// The spread that a spectrometer prints beside a reading.
    Uncertainty,
    Unit,
    /// The column of a list that names what is limited.
    Subject,
    Limit,
    /// Never a constituent, though it may hold numbers.
    Label,
    Ignored,
    Other,
}

impl Meaning {
    pub const ID: u8 = 9;
    pub const PIECE: u8 = 8;
    pub const LOT: u8 = 5;
    pub const ROW_NUMBER: u8 = 2;

    pub fn is_money(self) -> bool {
        matches!(self, Self::Cost | Self::Price | Self::Rate | Self::Value | Self::Money)
    }
}

const LINKS: &str = "of the de du des d del der la le el per par por pro je each";
const NUMBERS: &str = "no nos nr num number nummer numero nro n id ident identifier identification identifiant \
                       identificador identificacion kennung code codigo ref reference referencia name nom nombre \
                       bezeichnung";
const PIECES: &str = "pig sow bar ingot bundle piece pot slab billet block pallet tag massel masseln barren bund \
                      bundel stuck gueuse lingot saumon barre fardeau lingote barra pieza atado paquete";
const SAMPLES: &str = "sample probe proben echantillon muestra specimen serial serien serie barcode";
const LOTS: &str = "lot batch heat cast melt charge chargen los schmelze schmelzen partie coulee lote colada";
const ROW_NUMBERS: &str = "item pos position row line index lfd sr sl s seq reading artikel article articulo";
const WEIGHTS: &str = "weight weights wt wgt wght mass gewicht gew masse poids pds peso masa";
const NET: &str = "net nett netto nette neto neta";
const GROSS: &str = "gross brutto brut brute bruto bruta";
const TARE: &str = "tare tara";
const WEIGHT_KINDS: &str = "unit ea pc bath furnace bad ofen bain bano actual measured total einzel ist gesamt unitaire unitario limit range window";
const COSTS: &str = "cost costs kosten cout coste costo";
const PRICES: &str = "price preis prix precio";
const MONEY: &str = "total gesamt totale whole lot unit ea pc unitaire unitario einzel purchase buying landed metal \
                     material net netto einkaufs einstands kauf achat compra in en";
/// What a cost or a price may say of its taxes and its source.
const TERMS: &str = "excl incl ex exkl inkl ohne hors sin con vat tax taxe taxes ht ttc mwst tva iva delivered invoice \
                     actual standard std average avg";
const SALES: &str = "selling sale sales sell verkaufs vk vente venta";
const VALUES: &str = "value worth wert valeur valor profit margin";
const REVENUES: &str = "revenue proceeds erlos erloes umsatz verkaufswert deckungsbeitrag contribution recette ingreso \
                        ingresos";
const AMOUNTS: &str = "amount betrag montant importe freight fracht premium surcharge fee rate tarif tarifa lme lagerwert \
                       warenwert buchwert marktwert auftragswert bestandswert rechnungswert";
/// With one of these, a value is money.
const LEDGERS: &str = "book market contract invoice customer list realisable realizable scrap marchande comptable facture \
                       mercado contable factura";
const STOCKS: &str = "stock stocks inventory available availability avail hand onhand soh bestand lagerbestand vorrat \
                      verfugbar disponible disponibles disponibilite existencia existencias";
const STEPS: &str = "step steps increment schritt schrittweite stufe pas paso incremento";
const COUNTS: &str = "qty quantity count pcs order orders ordered demand required anzahl menge stk stuckzahl auftrag \
                      bedarf quantite qte commande cantidad pedido";
const MANY_INGOTS: &str = "ingots heats melts batches barren blocke lingots lingotes";
const MANY_PIGS: &str = "pigs pieces sows bars bundles pots masseln stucke gueuses piezas";
const ALLOYS: &str = "alloy alloys grade grades legierung legierungen werkstoff sorte alliage alliages nuance \
                      aleacion aleaciones grado calidad product produkt produit producto designation material";
const ASSAYS: &str = "assay purity reinheit purete pureza";
const FINENESS: &str = "fineness feingehalt feinheit titre ley";
const FILLERS: &str = "concentration conc content contents composition chemical chemistry analysis result results \
                       avg average mean measured actual by gehalt anteil konzentration zusammensetzung chemische \
                       analyse messwert mittelwert teneur taux en chimique contenido concentracion composicion \
                       quimica analisis elements xrf oes icp lab cert certified certificate typical nominal calc calculated \
                       ladle final ergebnis resultat resultado";
const UNCERTAINTIES: &str = "error err error1s error2s error3s sigma 1sigma 2sigma 3sigma 1s 2s 3s sd rsd std stdev \
                             stddev deviation uncertainty unc lod loq fehler abweichung unsicherheit erreur \
                             incertitude ecart incertidumbre desviacion σ 1σ 2σ 3σ";
const UNITS: &str = "unit units uom um bun buom udm uq einheit me meh mengeneinheit basismengeneinheit gewichtseinheit \
                     masseinheit unite unites unidad unidades";
const SUBJECTS: &str = "element elemento constituent component parameter property analyte characteristic bestandteil \
                        merkmal constituant parametre componente parametro";
const LIMITS: &str = "limit limits range spec specs specification requirement grenze grenzen grenzwert bereich soll \
                      vorgabe limite limites plage rango especificacion";
const SOURCES: &str = "source supplier vendor origin producer lieferant hersteller herkunft fournisseur origine \
                       provenance proveedor origen fuente";
const PLACES: &str = "location bay lagerort lagerplatz emplacement ubicacion";
const DATES: &str = "date datum fecha";
const NOTES: &str = "note notes remark remarks comment comments bemerkung bemerkungen kommentar remarque remarques \
                     commentaire observaciones nota notas";
const LABELS: &str = "time timestamp day days week month year age received delivered shipped arrival created updated \
                      zeit uhrzeit tage woche monat jahr eingang heure jour semaine mois annee reception hora dia \
                      semana mes ano yard rack bin shelf stack aisle zone area warehouse store site plant lager \
                      halle regal platz depot almacen po invoice delivery shipment truck container certificate cert \
                      ticket lieferschein rechnung bestellung zeugnis facture livraison factura albaran furnace \
                      ofen four horno shift schicht turno operator inspector customer kunde client cliente status \
                      type typ tipo class category description method mode standard norm norme norma duration \
                      length width height thickness diameter size mm cm lange breite hohe longueur largeur hauteur \
                      temp temperature temperatur density dichte densite densidad \
                      priority rank version revision page phone zip currency waited plans held hold blocked reserved \
                      allocated committed reorder level reserviert meldebestand mindestbestand reserve reservado";
/// German joins words: `Nettogewicht`, `Masselnummer`.
const ENDINGS: [&str; 13] = [
    "nummer", "number", "gewicht", "masse", "gehalt", "datum", "preis", "kosten", "anzahl", "weight", "wt", "nr", "no",
];

fn split_compounds(words: Vec<String>) -> Vec<String> {
    let known = |stem: &str| [PIECES, SAMPLES, LOTS, NET, GROSS].iter().any(|list| has(list, stem));
    let split = |word: String| {
        let parts = ENDINGS.iter().chain(&["id"]).find_map(|ending| {
            let stem = word.strip_suffix(ending).filter(|stem| !stem.is_empty() && !has(FINENESS, &word))?;
            (known(stem) || (ending.len() > 4 && stem.len() > 1)).then(|| vec![stem.to_owned(), (*ending).to_owned()])
        });
        parts.unwrap_or_else(|| vec![word])
    };
    words.into_iter().flat_map(split).collect()
}

struct Words(Vec<String>);

impl Words {
    fn any(&self, lists: &[&str]) -> bool {
        self.0.iter().any(|word| lists.iter().any(|list| has(list, word)))
    }

    fn all(&self, lists: &[&str]) -> bool {
        self.0.iter().all(|word| has(LINKS, word) || lists.iter().any(|list| has(list, word)))
    }

    /// Some word is of `kind`, and every other is of `others`.
    fn are(&self, kind: &str, others: &[&str]) -> bool {
        self.any(&[kind]) && self.all(&[&[kind], others].concat())
    }

    /// The one element that the words name, among words that add nothing.
    fn element(&self) -> Option<&'static str> {
        let adds_nothing = |word: &str| {
            [FILLERS, "value wert valeur valor", LIMITS, ASSAYS, FINENESS, "de d du total"]
                .iter()
                .any(|list| has(list, word))
        };
        let mut symbols = self.0.iter().filter(|word| !adds_nothing(word)).map(|word| elements::symbol(word));
        let first = symbols.next()??;
        symbols.all(|symbol| symbol == Some(first)).then_some(first)
    }

    fn weight(&self) -> Option<WeightKind> {
        let plain = self.all(&[WEIGHTS, NET, GROSS, WEIGHT_KINDS, PIECES, LOTS, SAMPLES]);
        Some(match () {
            _ if self.any(&[TARE]) => WeightKind::Tare,
            _ if plain && self.any(&[NET]) => WeightKind::Net,
            _ if plain && self.any(&[GROSS]) => WeightKind::Gross,
            _ if self.any(&[LOTS]) && self.are("size", &[LOTS]) => WeightKind::Vague,
            _ if !self.any(&[WEIGHTS]) => return None,
            _ if plain && !self.any(&["total gesamt", SAMPLES, LOTS]) => WeightKind::Plain,
            _ => WeightKind::Vague,
        })
    }

    fn id(&self) -> Option<u8> {
        let ranks = [(PIECES, Meaning::PIECE), (SAMPLES, 6), (LOTS, Meaning::LOT), (ROW_NUMBERS, Meaning::ROW_NUMBER)];
        if !self.all(&[NUMBERS, PIECES, SAMPLES, LOTS, ROW_NUMBERS]) {
            return None;
        }
        let unnamed = match () {
            _ if self.any(&["id identifier identifiant identificador"]) => Meaning::ID,
            _ if self.all(&["no nos nr num number nummer numero nro n"]) => Meaning::ROW_NUMBER,
            _ => 4,
        };
        Some(ranks.iter().find(|(list, _)| self.any(&[list])).map_or(unnamed, |(_, rank)| *rank))
    }
}

/// What a heading means, once its unit and its `min` or `max` are off.
pub fn meaning(name: &str) -> Meaning {
    let words = Words(split_compounds(words(name)));
    let combines = name.contains(['+', '*', '×', '=']) || name.trim_end_matches(':').contains(['/', ':']);
    if name.contains('±') || name.contains("+/-") {
        return Meaning::Uncertainty;
    }
    if words.0.is_empty() {
        return Meaning::Blank;
    }
    // `CE` is the carbon equivalent more often than cerium.
    if let Some(symbol) = words.element().filter(|_| name != "CE" && !combines) {
        return Meaning::Element(symbol);
    }
    if words.0 == ["s", "n"] {
        return Meaning::Id(6);
    }
    if has(UNITS, &words.0.concat()) {
        return Meaning::Unit;
    }
    if combines && words.0.iter().any(|word| elements::symbol(word).is_some() && !has(NUMBERS, word)) {
        return Meaning::Other;
    }
    let is_unit =
        words.are(UNITS, &["measure measurement mesure medida base basis stock weight mass gewicht poids peso"]);
    let leads_weight =
        words.0.first().is_some_and(|first| first == "unit") && words.0.len() == 2 && words.any(&[WEIGHTS]);
    match () {
        _ if words.any(&[UNCERTAINTIES]) && !words.any(&[COSTS, PRICES]) => Meaning::Uncertainty,
        _ if words.any(&[DATES]) || (is_property(name) && !words.any(&[WEIGHTS, COSTS, PRICES])) => Meaning::Label,
        _ if is_unit && !leads_weight => Meaning::Unit,
        _ => money_meaning(&words)
            .or_else(|| melt_meaning(&words))
            .or_else(|| words.weight().map(Meaning::Weight))
            .unwrap_or_else(|| {
                if names_burn(name) && words.id().is_none() { Meaning::Label } else { lesser_meaning(&words) }
            }),
    }
}

fn money_meaning(words: &Words) -> Option<Meaning> {
    let is_sale = words.any(&[SALES]) && words.all(&[SALES, PRICES, VALUES, PIECES, LOTS, MONEY]);
    Some(match () {
        _ if words.are(COSTS, &[PIECES, MONEY, TERMS]) && words.any(&["unit"]) => Meaning::Price,
        _ if words.are(COSTS, &[PIECES, MONEY, TERMS]) => Meaning::Cost,
        _ if words.are(PRICES, &[PIECES, MONEY, TERMS]) => Meaning::Price,
        _ if is_sale || words.are(VALUES, &[PIECES, LOTS, MONEY]) || words.are(REVENUES, &[PIECES, LOTS, MONEY]) => {
            Meaning::Value
        }
        _ if words.any(&[COSTS, PRICES, REVENUES]) || (words.any(&[AMOUNTS]) && !words.any(&[YIELDS, RECOVERIES])) => {
            Meaning::Money
        }
        _ if words.any(&[VALUES]) && words.any(&[STOCKS, COUNTS, LEDGERS]) => Meaning::Money,
        _ => return None,
    })
}

fn melt_meaning(words: &Words) -> Option<Meaning> {
    const METAL: &str = "metal metall metallic metallique metalico melt melting rate";
    Some(match () {
        _ if words.are(YIELDS, &[METAL]) || words.are(RECOVERIES, &[METAL]) => Meaning::Yield,
        _ if words.are(STEPS, &[WEIGHTS, "size weighing dosing"]) => Meaning::Step,
        _ if words.are(STOCKS, &[COUNTS, MANY_PIGS, "on in en im current free"]) => Meaning::Stock,
        _ => return None,
    })
}

fn lesser_meaning(words: &Words) -> Meaning {
    let counting = "no number nombre numero";
    match () {
        _ if words.are(MANY_PIGS, &[COUNTS, PIECES, LOTS, counting]) => Meaning::Pigs,
        _ if words.are(MANY_INGOTS, &[COUNTS, counting]) && words.id().is_none() => Meaning::Ingots,
        _ if words.are(COUNTS, &[PIECES]) => Meaning::Count,
        _ if words.are(ALLOYS, &[NUMBERS]) => Meaning::Alloy,
        _ if words.are(ASSAYS, &[FILLERS]) || words.are(FINENESS, &[]) => Meaning::Assay,
        _ if words.are(SUBJECTS, &[NUMBERS, FILLERS]) => Meaning::Subject,
        _ if words.are(LIMITS, &[FILLERS, VALUES]) => Meaning::Limit,
        _ if words.are(FILLERS, &[VALUES]) => Meaning::Blank,
        _ if words.all(&[]) => Meaning::Other,
        _ if words.are(TOTALS, &[FILLERS]) => Meaning::Label,
        _ => match words.id() {
            Some(rank) => Meaning::Id(rank),
            None if words.any(&[LABELS, SOURCES, PLACES, NOTES, COUNTS, LOTS, SAMPLES]) => Meaning::Label,
            None if words.0.iter().any(|word| word != "n" && has(NUMBERS, word)) => Meaning::Label,
            None => Meaning::Other,
        },
    }
}

pub fn names_fineness(name: &str) -> bool {
    Words(words(name)).any(&[FINENESS])
}

/// The same for two headings of labels that mean the same, such as `Supplier` and `Lieferant`.
pub fn label_key(heading: &str) -> String {
    let key = words(heading).join(" ");
    [SOURCES, PLACES, DATES, NOTES, ALLOYS].into_iter().find(|list| has(list, &key)).map_or(key, str::to_owned)
}

/// Whether a label says where a pig came from or what it is, so that its texts are names and mean no more.
pub fn names_origin(heading: &str) -> bool {
    Words(words(heading)).any(&[SOURCES, ALLOYS, "type typ tipo"])
}
