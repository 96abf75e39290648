"""The paper's reduction from 3D-2-Matching: its market, and its way back."""
