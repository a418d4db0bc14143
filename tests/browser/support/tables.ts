// Tables for the tests of delivery.

/** Four ingots of two pigs: one rich in silicon and one poor. */
export const SMALL = {
  inventory: `id,weight,Si\n${[1, 2, 3, 4].map((n) => `R${n},500,8\nP${n},500,6\n`).join("")}`,
  alloys: "alloy,weight min,weight max,Si min,Si max\nA356,950,1050,6.5,7.5\n",
};

/** A stock whose limits are too tight for any method to settle at once. */
export function tightTables(pigs: number): { inventory: string; alloys: string } {
  let state = 1;
  const around = (middle: number, spread: number) => {
    state = (state * 48271) % 2147483647;
    return (middle + spread * (state / 1073741824 - 1)).toFixed(4);
  };
  const rows = Array.from({ length: pigs }, (_, pig) =>
    [`H${pig + 1}`, around(500, 120), around(7, 1.5), around(0.2, 0.15), around(0.35, 0.2), around(0.1, 0.08)].join(),
  );
  return {
    inventory: ["id,weight,Si,Fe,Mg,Cu", ...rows].join("\n"),
    alloys:
      "alloy,value,weight min,weight max,Si min,Si max,Fe max,Mg min,Mg max,Cu max\n" +
      "A,3,1990,2010,6.9,7.1,0.18,0.33,0.37,0.1\nB,4,2490,2510,7.2,7.4,0.2,0.3,0.34,0.09\n",
  };
}
