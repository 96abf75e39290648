"""Section 3: the reduction from 3D-2-Matching, and the gadgets that go beyond it."""
