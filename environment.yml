# conda env create --file environment.yml
# conda activate hsitools
# hsitools lab
name: hsitools
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - anywidget>=0.9
  - h5py>=3.11
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - nbclient>=0.10
  - nbconvert>=7.16
  - nbformat>=5.10
  - numba>=0.60
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - pillow>=10.3
  - pooch>=1.8
  - psutil>=5.9
  - pvlib>=0.11
  - python-dateutil>=2.9
  - pywavelets>=1.6
  - rasterio>=1.4
  - scikit-learn>=1.5
  - scipy>=1.13
  - tensorly>=0.9
  - threadpoolctl>=3.5
  - tqdm>=4.66
  - xlrd>=2.0
  - pip
  - pip:
      - earthlib>=1.1
      - snowoptics>=0.99.2
      - spectral>=0.23
      - --editable .
