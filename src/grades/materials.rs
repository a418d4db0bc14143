//! Pure metals and master alloys that most melt shops can buy.

/// Its analysis is nominal, and no certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CommonMaterial {
    pub name: &'static str,
    /// Each element in per cent. The first is the one that it is added for.
    pub analysis: &'static [(&'static str, &'static str)],
    /// What it is added to.
    pub group: &'static str,
}

const ALUMINIUM: &str = "For aluminium";
const COPPER: &str = "For brass and bronze";
const ANY: &str = "Pure metals";

const fn material(
    group: &'static str,
    name: &'static str,
    analysis: &'static [(&'static str, &'static str)],
) -> CommonMaterial {
    CommonMaterial { name, analysis, group }
}

pub const COMMON_MATERIALS: [CommonMaterial; 20] = [
    material(ALUMINIUM, "AlSi50", &[("Si", "50"), ("Al", "50")]),
    material(ALUMINIUM, "AlCu50", &[("Cu", "50"), ("Al", "50")]),
    material(ALUMINIUM, "AlMn20", &[("Mn", "20"), ("Al", "80")]),
    material(ALUMINIUM, "AlCr20", &[("Cr", "20"), ("Al", "80")]),
    material(ALUMINIUM, "AlTi10", &[("Ti", "10"), ("Al", "90")]),
    material(ALUMINIUM, "AlTi5B1", &[("Ti", "5"), ("B", "1"), ("Al", "94")]),
    material(ALUMINIUM, "AlSr10", &[("Sr", "10"), ("Al", "90")]),
    material(COPPER, "CuP15", &[("P", "15"), ("Cu", "85")]),
    material(COPPER, "CuMn30", &[("Mn", "30"), ("Cu", "70")]),
    material(COPPER, "CuFe10", &[("Fe", "10"), ("Cu", "90")]),
    material(ANY, "Magnesium", &[("Mg", "99.8")]),
    material(ANY, "Silicon", &[("Si", "99")]),
    material(ANY, "Aluminium", &[("Al", "99.7")]),
    material(ANY, "Copper", &[("Cu", "99.9")]),
    material(ANY, "Zinc", &[("Zn", "99.99")]),
    material(ANY, "Tin", &[("Sn", "99.9")]),
    material(ANY, "Lead", &[("Pb", "99.9")]),
    material(ANY, "Nickel", &[("Ni", "99.8")]),
    material(ANY, "Gold", &[("Au", "99.99")]),
    material(ANY, "Silver", &[("Ag", "99.9")]),
];

impl CommonMaterial {
    /// The usual way to raise an element in a family of grades: its master alloy, or else the pure metal.
    pub fn raising(element: &str, family: &str) -> Option<Self> {
        let group = match family {
            "Cast aluminium" | "Wrought aluminium" => ALUMINIUM,
            "Brass and bronze" => COPPER,
            _ => ANY,
        };
        let suits = |material: &Self| material.analysis[0].0 == element && [group, ANY].contains(&material.group);
        COMMON_MATERIALS.into_iter().find(suits)
    }
}
