"""A DataFrame whose headings could be years or wavelengths."""

import pandas as pd
import pytest

from hsitools._core.described import describe

VALUES = [[0.1, 0.2, 0.3], [0.4, 0.5, 0.6]]


@pytest.mark.parametrize("wavelengths", [[450, 550], [0.45, 0.55]])
@pytest.mark.parametrize("years", [[2019, 2020, 2021], ["2019", "2020", "2021"]])
def test_years_beside_named_wavelengths_are_spectra(years, wavelengths):
    table = pd.DataFrame(VALUES, pd.Index(wavelengths, name="wavelength"), years)
    for form in (table, table.reset_index()):
        found = describe(form)
        assert found.wavelengths == pytest.approx([450, 550])
        assert found.data.T.tolist() == VALUES


@pytest.mark.parametrize("name", [None, "wavelength"])
def test_bands_near_2000_nm_above_numbered_samples_stay_bands(name):
    found = describe(pd.DataFrame(VALUES, pd.Index([1, 2], name=name), [2019, 2020, 2021]))
    assert (found.wavelengths.tolist(), found.data.tolist()) == ([2019, 2020, 2021], VALUES)
