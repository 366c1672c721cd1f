import pickle

from tonemill.annotators.alignment.parcel import Parcel


class Counted:
    packed = unpacked = 0

    def __getstate__(self):
        Counted.packed += 1
        return "state"

    def __setstate__(self, state):
        Counted.unpacked += 1


def test_a_parcel_is_packed_once_and_unpacked_only_when_opened():
    parcel = Parcel(Counted())
    copies = [pickle.loads(pickle.dumps(parcel)) for _ in range(3)]
    assert {parcel, *copies} == {parcel}
    assert (Counted.packed, Counted.unpacked) == (1, 0)
    assert isinstance(copies[0].contents, Counted)
    assert (Counted.packed, Counted.unpacked) == (1, 1)


def test_parcels_with_equal_contents_are_different_keys():
    assert Parcel(1) != Parcel(1)
